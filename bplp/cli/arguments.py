"""The command line's arguments and help."""

import argparse
from typing import Any, NoReturn

from bplp import __version__
from bplp.cli.inputs import SEVERAL, add_reader_flags
from bplp.methods import ALL_METHODS
from bplp.metrics import AT_K, METRICS

EXAMPLES = {
    "course": ["my-course"],
    "reproduce": ["", "--data ~/Downloads/ml-100k.zip"],
    "predict": [
        "visits.csv --top 10",
        "visits.csv --method auto --calibrate -o likely.xlsx",
        "ratings.csv --min-weight 4 --for-row ann --for-row bob --top 5",
        "survey.xlsx --sheet 2024 --row Plant --column Visitor --per-row --top 3",
    ],
    "compare": [
        "visits.csv",
        "visits.csv --method bicm,cra,bicm_ease --metric precision,degree_auc",
        "holdings.csv --time month -o by_month.csv",
        "trade.csv --time year --time quarter",
        "2023.csv --probe 2024.csv",
        "webs/ --against bicm --overall",
    ],
    "project": ["visits.csv", "ratings.csv --layer columns --alpha 0.01 -o similar.csv"],
}


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, and takes no abbreviations, which new flags would break."""

    def __init__(self, **options: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(formatter_class=formatter, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"bplp: error: {message} (see {self.prog} --help)\n")


def parser() -> Parser:
    """The parser of all the commands."""

    def examples(*names: str) -> str:
        lines = [f"  bplp {name} {rest}".rstrip() for name in names for rest in EXAMPLES[name]]
        return "\n".join(["examples:", *lines])

    about = "Link prediction in bipartite networks."
    top = Parser(prog="bplp", description=about, epilog=examples(*EXAMPLES))
    top.add_argument("--version", action="version", version=f"bplp {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    course, reproduce, predict, compare, project = (
        commands.add_parser(name, help=text, description=text, epilog=examples(name))
        for name, text in (
            ("course", "Copy the notebooks to a folder. Your own work is never overwritten."),
            ("reproduce", "Recompute the paper's Table II on MovieLens."),
            ("predict", "List the likeliest missing links of a network."),
            ("compare", "Hide links, and measure how well each method recovers them."),
            ("project", "List the pairs of one layer that share more than their degrees explain."),
        )
    )
    course.add_argument("folder", metavar="FOLDER", help="made if it does not exist")
    course.add_argument(
        "--no-solutions", dest="solutions", action="store_false", help="leave out the solutions"
    )
    course.add_argument(
        "--update",
        action="store_true",
        help="renew the notebooks that you have not changed, and put the new edition beside any "
        "that you have",
    )
    reproduce.add_argument("--data", metavar="PATH", help="your own ml-100k.zip, folder or u.data")
    methods = f"{', '.join(ALL_METHODS)} or auto"

    add = predict.add_argument
    add("--method", default="bicm", help=f"{methods}; default: bicm")
    add("--top", type=int, default=20, metavar="N", help="how many links to list; default: 20")
    add("--per-row", action="store_true", help="list that many for each row")
    add("--for-row", **SEVERAL, metavar="LABEL", help="or for this row; repeat it for others")
    add("--for-column", **SEVERAL, metavar="LABEL", help="likewise; with rows, only these columns")
    add("--calibrate", action="store_true", help="add each link's chance of being real")
    add("--missing-fraction", type=float, metavar="F", help="for chances; default: 0.1")

    add = compare.add_argument
    metrics = ", ".join([*METRICS, *(f"{name}@K" for name in AT_K)])
    add("--method", **SEVERAL, help=f"commas between {methods}; default: the paper's eight")
    add("--metric", **SEVERAL, help=f"commas between {metrics}; differences are in the first")
    add("--against", metavar="METHOD", help="take differences from this one; default: the leader")
    add("--top", type=int, metavar="N", help="show only the N methods best on the first metric")
    add("--fraction", type=float, metavar="F", help="share to hide; default: 0.1")
    add("--repeats", type=int, metavar="N", help="number of splits; default: 10")
    add("--probe", metavar="LATER", help="hide nothing, and test on this file's new links")
    add("--overall", action="store_true", default=None, help="one line a method over all networks")

    add = project.add_argument
    add("--layer", choices=("rows", "columns"), default="rows", help="default: rows")
    add("--alpha", type=float, default=0.05, help="the false discovery rate; default: 0.05")

    for command in (predict, compare, project):
        kinds = "text, xlsx, Parquet, Matrix Market, GraphML or GML"
        add = command.add_argument
        add("file", metavar="FILE", help=kinds + ", or a folder of them" * (command is compare))
        if command is not project:
            add("--seed", type=int, metavar="N", help="default: 0")
        add("-o", "--output", metavar="FILE", help="save as .csv, .tsv or .xlsx")
        add_reader_flags(command)
    return top
