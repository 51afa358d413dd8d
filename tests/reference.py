"""Slow, literal definitions to test against, in exact arithmetic where there is one."""

import itertools
from fractions import Fraction
from itertools import product
from math import log2, sqrt

import numpy as np


def random_matrices(count, seed=0, largest=8):
    """Dense, sparse and nested 0/1 matrices, often with an empty or a full row or column."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        n, m = rng.integers(2, largest + 1, 2)
        if rng.random() < 0.3:
            nested = np.add.outer(rng.random(n), rng.random(m)) > 1
            matrix = nested ^ (rng.random((n, m)) < rng.choice([0, 0.003, 0.03]))
        else:
            matrix = rng.random((n, m)) < rng.choice([0.05, 0.2, 0.5, 0.8, 0.95])
        if rng.random() < 0.3:
            matrix[rng.integers(n)] = rng.integers(2)
        if rng.random() < 0.3:
            matrix[:, rng.integers(m)] = rng.integers(2)
        yield matrix.astype(int)


def all_matrices(n, m):
    return np.array(list(product((0, 1), repeat=n * m))).reshape(-1, n, m)


def indices(matrix, i, a):
    """Every similarity index of the non-link (i, a), from sets of neighbours."""
    near = {("r", j): {("c", b) for b in np.flatnonzero(x)} for j, x in enumerate(matrix)}
    near |= {("c", b): {("r", j) for j in np.flatnonzero(x)} for b, x in enumerate(matrix.T)}
    of_i, of_a = near["r", i], near["c", a]

    def second(nodes):
        return set().union(*(near[z] for z in nodes))

    def over(top, bottom):
        return Fraction(top, bottom) if bottom else 0

    common = (of_i & second(of_a)) | (of_a & second(of_i))
    k, gamma = {z: len(near[z]) for z in near}, {z: len(near[z] & common) for z in common}
    paths = [(b, j) for b in of_i for j in of_a if j in near[b]]
    cn, lcl, k_i, k_a = len(common), len(paths), len(of_i), len(of_a)
    car, e_i, e_a = cn * lcl, len(of_i - common), len(of_a - common)
    return {
        "cn": cn,
        "ra": sum(Fraction(1, k[z]) for z in common),
        "pa": k_i * k_a,
        "cosine": sqrt(over(cn**2, k_i * k_a)),
        "car": car,
        "cra": sum(Fraction(gamma[z], k[z]) for z in common),
        "cpa": e_i * e_a + e_i * car + e_a * car + car**2,
        "lcl": lcl,
        "jc": over(cn, k_i + k_a),
        "aa": sum(1 / log2(k[z]) for z in common),
        "cjc": over(car, k_i + k_a),
        "caa": sum(gamma[z] / log2(k[z]) for z in common),
        "l3": sum(1 / sqrt(k[b] * k[j]) for b, j in paths),
        "probs": sum(Fraction(1, k[b] * k[j]) for b, j in paths),
    }


def heavy_tailed(n, m, scale=1.0, seed=0):
    rng = np.random.default_rng(seed)
    odds = scale * np.outer(rng.lognormal(-1, 1, n), rng.lognormal(-1, 1, m))
    return (rng.random((n, m)) < odds / (1 + odds)).astype(int)


def modular(groups=5, size=12, seed=0):
    inside = np.kron(np.eye(groups), np.ones((size, size)))
    return (np.random.default_rng(seed).random(inside.shape) < 0.7 * inside + 0.01).astype(int)


def same_degrees(m):
    """Every 0/1 matrix with the degrees of m."""
    m = np.array(m, dtype=np.int64)
    lines = list(itertools.product([0, 1], repeat=m.shape[1]))
    choices = [[line for line in lines if sum(line) == k] for k in m.sum(axis=1)]
    matrices = (np.array(rows, dtype=np.int64) for rows in itertools.product(*choices))
    return [other for other in matrices if (other.sum(axis=0) == m.sum(axis=0)).all()]
