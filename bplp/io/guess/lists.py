"""Are the lines lists of neighbours rather than a table, and does each start with its owner?"""

import re
from collections import Counter
from itertools import chain

from bplp.io.formats.records import Row
from bplp.io.formats.values import is_word
from bplp.io.guess.profiles import RECURRING, mostly
from bplp.io.guess.words import is_heading
from bplp.io.messages import Unclear
from bplp.io.options import LISTS, Options

EVEN = 0.9  # if this share of the lines are equally long, the others are slips and not lists
MIXED = 0.2  # share of the later cells of lists that also turn up in the first two places


def are_lists(lists: list[Row], padded: bool) -> bool:
    """Lists differ in length and have no gaps or repeats; padded ones hold anything anywhere."""
    commonest = max(Counter(map(len, lists[padded:])).values(), default=1)
    tidy = mostly([all(row) and len(set(row[1:])) == len(row) - 1 for row in lists])
    if not tidy or commonest >= EVEN * len(lists) - 1:
        return False
    early, later = {x for row in lists for x in row[:2]}, [x for row in lists for x in row[2:]]
    mixed = mostly([x in early for x in later], MIXED)
    return not padded or (mixed and (all(map(is_word, later[-50:])) or _is_numbered(lists[0])))


def _is_numbered(top: Row) -> bool:
    """Whether a line is like "id, item 1, item 2"."""
    return len(top) > 2 and len({re.sub(r"\d+", "", x) for x in top[1:]}) == 1


def which_lists(lists: list[Row], options: Options) -> None:
    """Baskets, if the first cells are words that recur like the rest; otherwise a question."""
    top, firsts = lists[0], {row[0] for row in lists}
    named = all(map(is_word, top)) and (_is_numbered(top) or any(map(is_heading, top)))
    headed = named and options.header is None and set(top).isdisjoint(chain(*lists[1:]))
    header, items = headed or options.header, {x for row in lists for x in row[1:]}
    if len(firsts) > RECURRING * len(lists) or not firsts & items or not all(map(is_word, items)):
        raise Unclear(
            "its lines are lists of unequal length; say ",
            {"layout": "adjacency"},
            " if each starts with its owner, or ",
            {"layout": "baskets"},
            " if not",
            choices=[{"layout": layout, "header": header} for layout in LISTS],
        )
    options.layout, options.header = "baskets", header
    options.doubt("Each line was taken for a list of columns, with no label for its row")
