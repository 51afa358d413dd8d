"""Answers as students write them, apart from those that the checker knows."""

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu, rankdata


def test_precision_at(accepts, rejects):
    def by_groups(scores, hidden, top):
        chances = pd.Series(hidden).groupby(scores).transform("mean")
        return chances[np.argsort(scores)[::-1][:top]].mean()

    def by_places(scores, hidden, top):
        first, last = rankdata(-scores, "min"), rankdata(-scores, "max")
        return np.clip((top - first + 1) / (last - first + 1), 0, 1)[hidden].sum() / top

    def with_cut(cut, scores, hidden, top):
        above, tied = scores > cut, scores == cut
        return (hidden[above].sum() + (top - above.sum()) * hidden[tied].mean()) / top

    accepts("precision_at", by_groups, by_places)
    rejects("precision_at", lambda s, h, top: with_cut(s[top - 1], s, h, top), "sorted")
    rejects("precision_at", lambda s, h, top: with_cut(np.sort(s)[-top - 1], s, h, top))
    rejects("precision_at", lambda s, h, top: h[s >= sorted(s)[-top]].mean(), "Only `top`")
    rejects("precision_at", lambda s, h, top: h[np.argsort(s)[-top:]].mean(), "tied")
    rejects("precision_at", lambda s, h, top: by_places(s, h, top) * top / h.sum(), "recall")
    rejects("precision_at", lambda s, h, top: by_places(s, h, top) * top, "number of hits")
    rejects("precision_at", lambda s, h, top: by_places(s.astype(int), h, top))


def test_auc_by_ranks(accepts, rejects):
    def ranked(owed=lambda n: n * (n + 1) / 2, ties="average", duels=lambda n, m: n * m):
        def auc(scores, hidden):
            n, m = hidden.sum(), (~hidden).sum()
            return (rankdata(scores, ties)[hidden].sum() - owed(n)) / duels(n, m)

        return auc

    def by_test(scores, hidden):
        return mannwhitneyu(scores[hidden], scores[~hidden])[0] / hidden.sum() / (~hidden).sum()

    accepts("auc_by_ranks", ranked(), by_test)
    rejects("auc_by_ranks", ranked(owed=lambda n: n + 1), "1 + 2 + ... + n")
    rejects("auc_by_ranks", ranked(owed=lambda n: n * (n - 1) / 2))
    rejects("auc_by_ranks", ranked(ties="ordinal"), "mean rank")
    rejects("auc_by_ranks", ranked(duels=lambda n, m: n * (n + m)), "only with the non-links")
    rejects("auc_by_ranks", ranked(duels=lambda n, m: 1), "number of wins")
    rejects("auc_by_ranks", lambda s, h: ranked()(-s, h), "highest")
