"""The best pairs: best first, and ties in node order. Memory grows with a block plus the list."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bplp.engine.blocks import Block
from bplp.engine.limits import require_memory
from bplp.engine.matrices import Array, from_links, is_link, links, runs
from bplp.engine.scoring import Scorer, block_scores, row_blocks, scores_at
from bplp.engine.threads import Mapper
from bplp.engine.ties import settle, slack
from bplp.engine.training import Training, cut


class ScoredPairs(NamedTuple):
    """Some pairs (i, a) and their scores."""

    i: Array
    a: Array
    score: Array

    def take(self, which: Array) -> "ScoredPairs":
        """Only some of them."""
        return ScoredPairs(self.i[which], self.a[which], self.score[which])

    def flip(self) -> "ScoredPairs":
        """The same pairs in the transposed network."""
        return ScoredPairs(self.a, self.i, self.score)


NOTHING = ScoredPairs(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))


def best_overall(train: Training, scorer: Scorer, top: int, run: Mapper = map) -> ScoredPairs:
    """The `top` non-links: they lie among the best of each block, and the best by degree class."""
    pool = [_best_by_class(train, scorer, top) if _has_far_pairs(train, scorer) else NOTHING]
    if scorer.near:
        blocks, every_pair = row_blocks(train, [scorer])

        def best_of_block(rows: Array) -> ScoredPairs:
            block = Block.of_candidates(train, rows, every_pair)
            return _shortlist(block, scorer, top, block.starts[[0, -1]])

        floor = -np.inf
        for part in run(best_of_block, blocks):
            pool.append(part.take(part.score >= floor))
            if sum(len(part.i) for part in pool) > 2 * top:
                pool = [_merge(pool, top)]
                floor = pool[0].score[-1] - slack(pool[0].score[-1])
    return _merge(pool, top)


def best_per_row(train: Training, scorer: Scorer, top: int, run: Mapper = map) -> ScoredPairs:
    """The `top` non-links of every row."""
    (n, m), classes, table = train.shape, train.classes, scorer.far(train.classes)
    # Rows of one class share their favourite columns, and link to at most k of those.
    far_pairs = _has_far_pairs(train, scorer)
    liked = [
        _largest(scores[classes.columns.index], top + k) if far_pairs else NOTHING.a
        for scores, k in zip(table, classes.rows.degree)
    ]
    c, _ = runs(np.array([len(columns) for columns in liked]))
    favourites = from_links(c, np.concatenate(liked), (len(liked), m))

    def best_of_block(rows: Array) -> ScoredPairs:
        down, a = links(favourites[classes.rows.index[rows]])
        pool = [_non_links(train, table, rows[down], a)]
        if scorer.near:
            block = Block.of_candidates(train, rows, scorer.every_pair)
            pool.append(_shortlist(block, scorer, top, block.starts))
        return _merge(pool, top, per_row=True)

    room = m if scorer.every_pair else top + train.k_row
    blocks = train.row_blocks(room) if scorer.near else cut(np.arange(n), top + train.k_row)
    return _joined(run(best_of_block, blocks))


def best_among(
    train: Training,
    scorer: Scorer,
    top: int,
    rows: Array | None,
    columns: Array | None,
    run: Mapper = map,
) -> tuple[ScoredPairs, Array]:
    """The `top` non-links of each of `rows` among `columns`; without `rows`, of each column.

    Also those of the rows, or columns, whose candidates all tie.
    """
    if not scorer.near:  # work out the table once, not once a block
        table = scorer.far(train.classes)
        scorer = Scorer(far=lambda _: table)
    down, across = (None if nodes is None else np.sort(nodes) for nodes in (rows, columns))
    asked, size = (columns, train.shape[1]) if rows is None else (rows, train.shape[0])
    assert asked is not None

    def candidates(some: Array) -> ScoredPairs:
        block = Block(train, some, across)
        (scores,) = block_scores(block, [scorer])
        where = np.delete(np.arange(len(scores)), block.known)
        pairs = ScoredPairs(*block.pairs(where), scores[where])
        return pairs.flip() if rows is None else pairs

    width = train.shape[1] if across is None or scorer.every_pair else len(across)
    pool, floor = [NOTHING], np.full(size, np.nan)  # the score to beat, once a list is full
    lowest, highest, count = np.full(size, np.inf), np.full(size, -np.inf), np.zeros(size)
    for part in run(candidates, train.row_blocks(width, down)):
        np.minimum.at(lowest, part.i, part.score)
        np.maximum.at(highest, part.i, part.score)
        count += np.bincount(part.i, minlength=size)
        by_node = np.flatnonzero(~(part.score <= floor[part.i]))
        by_node = by_node[np.argsort(part.i[by_node], kind="stable")]
        groups = np.split(by_node, np.flatnonzero(np.diff(part.i[by_node])) + 1)
        pool.append(part.take(np.concatenate([g[_largest(part.score[g], top)] for g in groups])))
        if sum(len(part.i) for part in pool) > 2 * top * len(asked):
            pool = [_merge(pool, top, per_row=True)]
            last = pool[0].take(runs(np.bincount(pool[0].i))[1] == top - 1)
            floor[last.i] = last.score
    best = _merge(pool, top, per_row=True)
    tied = (count > 1) & (lowest >= highest - slack(highest))
    turn = np.zeros(size, dtype=int)
    turn[asked] = np.arange(len(asked))
    best = best.take(np.argsort(turn[best.i], kind="stable"))
    return best.flip() if rows is None else best, asked[tied[asked]]


def tied_rows(train: Training, scorer: Scorer, best: ScoredPairs, run: Mapper = map) -> Array:
    """The rows with several candidates that all tie, given the `best` of each row.

    Scoring a whole row is costly, so cheaper signs settle nearly all rows first.
    """
    rows, first, count = np.unique(best.i, return_index=True, return_counts=True)
    low = best.score[first] - slack(best.score[first])  # the least that ties with a row's best
    doubt = (best.score[first + count - 1] >= low) & (train.k_row[rows] < train.shape[1] - 1)
    table = scorer.far(train.classes)  # once, and not once a block
    scorer = replace(scorer, far=lambda _: table)
    floor = table.min(axis=1)[train.classes.rows.index[rows]]
    sure = doubt & (floor >= low) & (not scorer.every_pair)
    if (doubt := doubt & ~sure).any():  # the column with the fewest links seldom ties for best
        i, a = rows[doubt], np.full(doubt.sum(), train.k_column.argmin())
        (scores,) = scores_at(train, [scorer], i, a, run)
        doubt[doubt] = (scores >= low[doubt]) | is_link(train.matrix, i, a)
    found = best_among(train, scorer, 1, rows[doubt], None, run)[1] if doubt.any() else NOTHING.i
    return np.union1d(rows[sure], found)


def require_list(
    shape: tuple[int, int], top: int, per_row: bool, rows: Array | None, columns: Array | None
) -> int:
    """Refuse a list that would not fit. Returns `top`, cut down to the pairs that there are."""
    n, m = (size if nodes is None else len(nodes) for size, nodes in zip(shape, (rows, columns)))
    lists = n if per_row or rows is not None else 1 if columns is None else m
    top = min(top, n * m // lists)
    require_memory(
        250 * lists * top, f"A list of {lists * top:,} predictions", "Ask for a smaller top"
    )
    return top


def _has_far_pairs(train: Training, scorer: Scorer) -> bool:
    return not (scorer.every_pair or (scorer.near and train.dense))


def _shortlist(block: Block, scorer: Scorer, top: int, cuts: Array) -> ScoredPairs:
    """Enough of a block's non-links to hold the `top` ones between each two `cuts`."""
    (scores,) = block_scores(block, [scorer])
    spans = zip(cuts, cuts[1:], np.diff(block.known.searchsorted(cuts)))
    where = np.concatenate([lo + _largest(scores[lo:hi], top + known) for lo, hi, known in spans])
    where = where[~np.isin(where, block.known)]
    return ScoredPairs(*block.pairs(where), scores[where])


def _largest(scores: Array, top: int) -> Array:
    """The places of the `top` largest scores; of those that tie for last, the first ones."""
    if len(scores) <= top:
        return np.arange(len(scores))
    last = np.partition(scores, -top)[-top]
    enough = np.flatnonzero(scores >= last - slack(last))
    better = scores[enough] > last + slack(last)
    return np.concatenate([enough[better], enough[~better][: top - better.sum()]])


def _joined(parts: Iterable[ScoredPairs]) -> ScoredPairs:
    i, a, score = map(np.concatenate, zip(*parts))
    return ScoredPairs(i, a, settle(score))


def _merge(parts: list[ScoredPairs], top: int, per_row: bool = False) -> ScoredPairs:
    """The best of some lists. A near pair may also come from its class, with a lower score."""
    pool = _joined(parts)
    pair = pool.i.astype(np.int64) << 32 | pool.a
    order = np.lexsort((pair, -pool.score, pool.i) if per_row else (pair, -pool.score))
    _, first = np.unique(pair[order], return_index=True)
    pool = pool.take(order[np.sort(first)])
    rank = runs(np.bincount(pool.i))[1] if per_row else np.arange(len(pool.i))
    return pool.take(rank < top)


def _best_by_class(train: Training, scorer: Scorer, top: int) -> ScoredPairs:
    """Enough non-links to hold the `top` ones by the table of degree classes."""
    classes, table = train.classes, scorer.far(train.classes)
    free = classes.size - classes.count(*links(train.matrix))
    scores, counts = table[free > 0], free[free > 0]
    if not len(scores):
        return NOTHING
    best = _largest(scores, top)
    best = best[np.argsort(-scores[best])]
    last = scores[best[min(int(counts[best].cumsum().searchsorted(top)), len(best) - 1)]]
    better = (table > last + slack(last)) & (free > 0)
    tied = (table >= last - slack(last)) & (free > 0) & ~better
    # Any number of pairs may tie for the last place, and only the first rows' are needed.
    surely = np.maximum((tied @ classes.columns.size)[classes.rows.index] - train.k_row, 0)
    first_rows = int(surely.cumsum().searchsorted(top)) + 1
    lists = classes.pairs_in(better, train.shape[0]), classes.pairs_in(tied, first_rows)
    return _non_links(train, table, *map(np.concatenate, zip(*lists)))


def _non_links(train: Training, table: Array, i: Array, a: Array) -> ScoredPairs:
    pairs = ScoredPairs(i, a, table.take(train.classes.cell(i, a)))
    return pairs.take(~is_link(train.matrix, i, a))
