"""What a careful user would write without bplp: dense NumPy, bicm, scikit-learn, implicit."""

import contextlib
import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

SOLVERS = ("fixed-point", "quasinewton", "newton")


def fit_bicm(matrix: Any, solver: str) -> tuple[np.ndarray, np.ndarray]:
    """The multipliers x and y from the bicm package, which is quickest given degrees alone."""
    graph = _solved(solver, degree_sequences=(matrix.sum(axis=1), matrix.sum(axis=0)))
    return graph.x, graph.y


def _solved(solver: str, **data: Any) -> Any:
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        from bicm import BipartiteGraph

        graph = BipartiteGraph(**data)
        graph.solve_tool(method=solver, print_error=False)
    return graph


def scores(m: np.ndarray, solver: str) -> Iterator[np.ndarray]:
    """The paper's eight score matrices, in float64, sharing their products."""
    k, d = m.sum(axis=1, keepdims=True), m.sum(axis=0, keepdims=True)
    by_k, by_d = m / np.maximum(k, 1), m / np.maximum(d, 1)
    r, c = m @ m.T, m.T @ m
    a, b = m @ (c > 0), (r > 0) @ m
    cn = a + b
    car = cn * (r @ m)
    yield _solved(solver, biadjacency=m.astype(int)).get_bicm_matrix()
    yield cn
    yield by_d @ (c > 0) + (r > 0) @ by_k
    yield k * d
    yield cn / np.sqrt(np.maximum(k * d, 1))
    yield car
    yield by_d @ c + r @ by_k
    yield (k - a + car) * (d - b + car)


def measure(score: np.ndarray, train: np.ndarray, probe: np.ndarray) -> tuple[float, float]:
    """Precision by an argsort, and AUC by scikit-learn."""
    from sklearn.metrics import roc_auc_score

    values, hidden = score[train == 0], probe[train == 0] > 0
    best = np.argsort(-values)[: hidden.sum()]
    return hidden[best].mean(), roc_auc_score(hidden, values)


def evaluate(train: Any, probe: Any, solver: str) -> list[tuple[float, float]]:
    """Precision and AUC of the paper's eight methods on one split."""
    m, hidden = train.toarray().astype(float), probe.toarray()
    return [measure(score, m, hidden) for score in scores(m, solver)]


def _blocks_of_paths(matrix: sparse.csr_array) -> Iterator[tuple[slice, sparse.csr_array]]:
    m = matrix.astype(np.float32)
    m_t = m.T.tocsr()
    for start in range(0, m.shape[0], 1000):
        rows = slice(start, start + 1000)
        yield rows, m[rows] @ m_t @ m


def blockwise_product(matrix: sparse.csr_array) -> int:
    """Compute M M^T M by sparse products on blocks of rows; return its number of non-zeros."""
    return sum(paths.nnz for _, paths in _blocks_of_paths(matrix))


def auc_of_paths(train: sparse.csr_array, probe: sparse.csr_array) -> float:
    """The AUC of M M^T M as a score, from a histogram of its whole-number entries."""
    pairs, known, hidden = np.zeros((3, train.nnz + 1))
    for rows, paths in _blocks_of_paths(train):
        values = paths.toarray().astype(int)
        pairs += np.bincount(values.ravel(), minlength=len(pairs))
        known += np.bincount(values[train[rows].nonzero()], minlength=len(pairs))
        hidden += np.bincount(values[probe[rows].nonzero()], minlength=len(pairs))
    non_links = pairs - known - hidden
    return hidden @ (non_links.cumsum() - non_links / 2) / hidden.sum() / non_links.sum()


def als(train: sparse.csr_array, factors: int, penalty: float, confidence: float) -> np.ndarray:
    """The score matrix of implicit's alternating least squares."""
    from implicit.cpu.als import AlternatingLeastSquares
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        model = AlternatingLeastSquares(factors, penalty, confidence, iterations=30, random_state=0)
        model.fit(sparse.csr_matrix(train, dtype=np.float32), show_progress=False)
    return model.user_factors @ model.item_factors.T
