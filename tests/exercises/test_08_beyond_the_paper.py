"""Answers as students write them, apart from those that the checker knows."""

import numpy as np
from numpy.linalg import eigh, norm, svd


def test_ridge_loss(accepts, rejects):
    def by_loops(X, y, w, penalty):
        errors = [target - sum(row * w) for row, target in zip(X, y)]
        return sum(error**2 for error in errors) + penalty * sum(weight**2 for weight in w)

    accepts("ridge_loss", by_loops, lambda X, y, w, p: norm(X @ w - y) ** 2 + p * norm(w) ** 2)
    rejects("ridge_loss", lambda X, y, w, p: by_loops(X, y, w, 0), "Add the penalty")
    rejects("ridge_loss", lambda X, y, w, p: norm(X @ w - y) + p * norm(w), "Square it")
    rejects("ridge_loss", lambda X, y, w, p: norm(X @ w - y) ** 2 + p * sum(w) ** 2, "each weight")
    rejects("ridge_loss", lambda X, y, w, p: norm(X @ w - y) ** 2 + p * sum(abs(w)))
    rejects("ridge_loss", lambda X, y, w, p: by_loops(X, y, w, p**2))
    rejects("ridge_loss", lambda X, y, w, p: by_loops(X, y, w, p) / len(y))


def test_z_scores(accepts, rejects):
    def divided(by, start=lambda M: np.zeros(M.shape)):
        def z_scores(M, P):
            z, free = start(M), by(P) > 0
            z[free] = (M - P)[free] / by(P)[free]
            return z

        return z_scores

    def sd(P):
        return np.sqrt(P - P**2)

    accepts("z_scores", divided(sd), lambda M, P: np.nan_to_num((M - P) / sd(P)))
    rejects("z_scores", lambda M, P: (M - P) / sd(P), "0 / 0")
    rejects("z_scores", lambda M, P: np.where(P == 0, 0, (M - P) / sd(P)), "forced to 1")
    rejects("z_scores", divided(lambda P: P - P**2), "variance")
    rejects("z_scores", divided(lambda P: np.sqrt(sd(P))), "halfway")
    rejects("z_scores", divided(np.sqrt))
    rejects("z_scores", divided(sd, np.zeros_like))


def test_keep_strongest(accepts, rejects):
    def by_svd(X, rank):
        u, s, vt = svd(X)
        return u[:, :rank] * s[:rank] @ vt[:rank]

    def within(choose):
        def keep(X, rank):
            V = choose(eigh(X.T @ X)[1], rank)
            return X @ V @ V.T

        return keep

    accepts("keep_strongest", by_svd, within(lambda V, rank: V[:, ::-1][:, :rank]))
    rejects("keep_strongest", within(lambda V, rank: V[:, :rank]), "weakest")
    rejects("keep_strongest", within(lambda V, rank: V[-rank:].T), "columns of V, not")
    rejects("keep_strongest", within(lambda V, rank: V[:, ::-1][:rank].T), "as columns")
    rejects("keep_strongest", lambda X, rank: by_svd(X, 1), "one pattern")
    rejects("keep_strongest", lambda X, rank: by_svd(X, min(rank + 1, *X.shape)))
    rejects("keep_strongest", lambda X, rank: X @ eigh(X.T @ X)[1][:, -rank:], "shape")
