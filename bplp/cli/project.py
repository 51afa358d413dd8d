"""`bplp project`: the pairs of one layer that share more partners than chance would give."""

from argparse import Namespace

import bplp
from bplp.cli.checks import check
from bplp.cli.inputs import described
from bplp.cli.networks import one_network
from bplp.cli.output import emit, glossary, say

COLUMNS = {
    "shared": "the partners that a and b have in common",
    "expected": "how many chance would give, for their numbers of links",
    "p_value": "the chance of sharing at least so many by luck",
}


def project(args: Namespace) -> None:
    """List the pairs that pass the test, or say what it means that none does."""
    check(args)
    say(described(net := one_network(args)), "")
    table = bplp.project(net, args.layer, args.alpha)
    say(
        f"{len(table):,} of {table.attrs['tests']:,} pairs of {args.layer} share clearly more "
        "partners than chance would give to nodes with their numbers of links."
    )
    emit(table, args.output)
    if table.empty:
        say(
            "No pair passed, which is common in a small network: the test is cautious, and takes "
            "the pairs one by one. To test the network as a whole, use `bplp assess`."
        )
    else:
        say("", glossary(COLUMNS))
        say(
            f"Expect up to about {100 * args.alpha:g}% of these pairs to be false alarms (--alpha)."
        )
