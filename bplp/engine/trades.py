"""Stir a matrix by curveball trades (Strona et al. 2014), which keep every degree.

In a trade, two nodes of one layer keep the partners that they share, and deal out the others
afresh, each getting as many as it had. In a round, all the nodes of a layer trade in random pairs.
"""

from collections.abc import Iterator

import numpy as np

from bplp.engine.matrices import Array, Sparse, from_links, links

BATCH = 50_000  # links stirred at once: small copies share the cost of each call to NumPy


def stirred(matrix: Sparse, copies: int, turns: int, rng: np.random.Generator) -> Iterator[Sparse]:
    """Copies of `matrix`, each stirred on its own by rounds of rows, columns, rows, ..., rows.

    The columns have so many `turns`. The order reads the same backwards, so a stir from A to B
    is exactly as likely as one from B to A.
    """
    # A node with no links has nothing to trade, and would only waste its partner's round.
    (rows, i), (columns, a) = (np.unique(ends, return_inverse=True) for ends in links(matrix))
    together = max(1, BATCH // max(matrix.nnz, 1))
    for done in range(0, copies, together):
        n = min(together, copies - done)
        new_i, new_a = _round(np.tile(i, (n, 1)), np.tile(a, (n, 1)), len(rows), len(columns), rng)
        for _ in range(turns):
            new_a, new_i = _round(new_a, new_i, len(columns), len(rows), rng)
            new_i, new_a = _round(new_i, new_a, len(rows), len(columns), rng)
        for own_i, own_a in zip(new_i, new_a):
            yield from_links(rows[own_i], columns[own_a], matrix.shape)


def _round(i: Array, a: Array, n: int, m: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Let the n nodes `i` trade their partners `a`. Each row of these arrays is one copy's links.

    A link is packed into one integer as (table, partner, side), so that a plain sort brings
    each table's links together, and puts a shared partner's two links side by side.
    """
    seats = n + n % 2  # seats 2t and 2t + 1 are the two sides of table t
    node_at = rng.random((len(i), seats)).argsort()
    seat_of = node_at.argsort() + seats * np.arange(len(i))[:, None]
    seat = np.take_along_axis(seat_of, i, axis=1).ravel().astype(np.int64)
    width = m.bit_length()
    packed = np.sort(((seat >> 1) << width | a.ravel()) << 1 | seat & 1)
    place, side = packed >> 1, packed & 1
    table, partner = place >> width, place & (1 << width) - 1

    free = np.ones(len(place) + 1, dtype=bool)
    free[1:-1] = place[1:] != place[:-1]
    dealt = np.flatnonzero(free[1:] & free[:-1])
    # To shuffle the sides within each table, put a random lot in the place of the partner.
    width = 62 - node_at.size.bit_length()
    lots = rng.integers(1 << width, size=len(dealt))
    side[dealt] = np.sort((table[dealt] << width | lots) << 1 | side[dealt]) & 1
    return node_at.take(2 * table + side).reshape(i.shape), partner.reshape(a.shape)
