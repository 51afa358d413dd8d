"""`bplp reproduce`: the paper's Table II, beside ours."""

from argparse import Namespace

import bplp
from bplp import paper

COSINE_NOTE = """\
The cosine row does not follow from the paper's formula, CN / sqrt(k_i k_a),
which favours pairs of tiny degree. Notebook 05 sets out the evidence.
For the notebooks, run `bplp course FOLDER`, or `make lab` in a checkout."""


def reproduce(args: Namespace) -> None:
    """Print the table, and fail if a row has drifted from the paper's."""
    net = bplp.datasets.movielens(args.data)
    print(f"{net}\nTable II: means over 10 splits, each hiding 10% of the links\n", flush=True)
    results = bplp.compare(net)
    print(paper.verdicts(results).to_string(float_format="{:.5f}".format, index_names=False))
    limits = ", ".join(
        f"{limit:.5f}".rstrip("0") + f" in {m}" for m, limit in paper.TOLERANCES.items()
    )
    print(f"\nReproduced means within {limits}.\n{COSINE_NOTE}")
    paper.check(results)
