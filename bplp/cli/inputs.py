"""The command's side of the reader: its flags, the reading, and its messages in terms of flags."""

import argparse
import ast
import os
import re
import shlex
import subprocess
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from bplp import reading
from bplp.cli.output import say
from bplp.io.options import LAYOUTS, MAX_MEGABYTES, MAX_NODES, Unclear
from bplp.network import Network

YES_OR_NO = argparse.BooleanOptionalAction
SEVERAL: dict[str, Any] = {"action": "append"}
READER_OPTIONS: dict[str, dict[str, Any]] = {
    "layout": {"choices": LAYOUTS, "help": "default: auto"},
    "row": {**SEVERAL, "metavar": "COLUMN", "help": "the row labels: a name, or a position from 0"},
    "column": {**SEVERAL, "help": "the column labels; for a matrix, each to keep"},
    "weight": {"metavar": "COLUMN", "help": "the column of weights; above zero is a link"},
    "min_weight": {"type": float, "metavar": "W", "help": "a link is a weight of at least this"},
    "dropna": {"action": YES_OR_NO, "help": "leave out lines with a blank label or weight"},
    "split": {"metavar": "MARK", "help": "the mark between several labels in one cell"},
    "sheet": {"help": "the workbook's sheet"},
    "header": {"action": YES_OR_NO, "help": "whether the first line names the columns"},
    "row_labels": {"action": YES_OR_NO, "help": "whether a matrix's first column is labels"},
    "skip": {"type": int, "metavar": "N", "help": "lines above the table"},
    "delimiter": {"metavar": "TEXT", "help": "such as ';', tab or space"},
    "encoding": {"metavar": "NAME", "help": "such as cp1250"},
    "max_megabytes": {
        "type": float,
        "metavar": "N",
        "help": f"refuse a file that unpacks to more than this; default: {MAX_MEGABYTES}",
    },
    "max_nodes": {
        "type": int,
        "metavar": "N",
        "help": f"refuse a file that claims more nodes than this; default: {MAX_NODES:,}",
    },
}
NAMES = "|".join([*READER_OPTIONS, "time", "dayfirst"])
LITERAL = r"""(?:True|False|-?\d+(?:\.\d+)?|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
KEYWORD = rf"({NAMES})=({LITERAL}|\[{LITERAL}(?:, {LITERAL})*\])?"


def add_reader_flags(command: argparse.ArgumentParser) -> None:
    """Give a command the flags that say how to read its file."""
    add = command.add_argument_group("reading FILE (worked out from it by default)").add_argument
    for name, settings in READER_OPTIONS.items():
        add("--" + name.replace("_", "-"), **settings)
    add("--no-weight", dest="weight", action="store_const", const=False, help="ignore weights")
    add("--no-split", dest="split", action="store_const", const=False, help="a cell is one label")
    add("--time", **SEVERAL, metavar="COLUMN", help="the column of periods; repeat it for several")
    add("--dayfirst", action=YES_OR_NO, help="whether 01/02/2024 is in February")


def given(args: Namespace, *names: str) -> dict[str, Any]:
    """Those of these flags that the user gave; a list of one is that one."""
    found = {name: value for name in names if (value := vars(args).get(name)) is not None}
    return {k: v[0] if isinstance(v, list) and len(v) == 1 else v for k, v in found.items()}


def read_file(args: Namespace) -> Network:
    """FILE as one network. The caller shows how it was read, here and below."""
    return reading.read_network(args.file, **given(args, *READER_OPTIONS))


def read_pair(args: Namespace, later: str) -> tuple[Network, Network]:
    """FILE, and a later file of the same kind."""
    return read_file(args), reading.read_network(later, **given(args, *READER_OPTIONS))


def read_folder(args: Namespace) -> dict[str, Network]:
    """Each network of the folder FILE that can be read."""
    return reading.read_folder(args.file, **given(args, *READER_OPTIONS, "dayfirst"))


def read_panel(args: Namespace) -> dict[str, Network]:
    """FILE by the periods in its column --time, or a folder of dated files."""
    return reading.read_panel(args.file, **given(args, *READER_OPTIONS, "time", "dayfirst"))


def say_error(error: Exception, argv: Sequence[str]) -> None:
    """Report an error in terms of flags, with a command to paste for each reading it offers."""
    if not isinstance(error, Unclear):
        say(f"bplp: error: {in_flags(error)}")
        return
    say(f"bplp: error: {in_flags(error.reason)}")
    for keywords, size in error.offers:
        say(f"  bplp {pasteable([*_without_reader_flags(argv), *flags(keywords)])}  # {size}")


def say_warning(warning: Warning | str, argv: Sequence[str]) -> None:
    """Report a warning in terms of flags."""
    say(f"warning: {in_flags(warning)}")


def _without_reader_flags(argv: Sequence[str]) -> list[str]:
    only_those = argparse.ArgumentParser(allow_abbrev=False)
    add_reader_flags(only_those)
    return only_those.parse_known_args(argv)[1]


def in_flags(message: object) -> str:
    """A message of the package, with its keyword arguments spelled as the command's flags.

    >>> in_flags("say row='Bee', header=False or time=['y', 'q'], or raise max_nodes=")
    'say --row Bee --no-header or --time y --time q, or raise --max-nodes'
    """

    def spelled(match: re.Match[str]) -> str:
        calls: list[dict[str, Any]] = [{}]
        for name, value in re.findall(KEYWORD, match[0]):
            calls += [{}] * (name in calls[-1])  # a name that comes again begins an alternative
            calls[-1][name] = ast.literal_eval(value or "True")
        return ", or ".join(pasteable(flags(call)) for call in calls)

    def command(match: re.Match[str]) -> str:
        return f"bplp compare {pasteable([ast.literal_eval(match[1])])} {match[2]}"

    text = re.sub(rf"bplp\.read_\w+\(({LITERAL}), (.*)\)(?=  #)", command, str(message))
    text = re.sub(rf"(?<![^\s(]){KEYWORD}(, {KEYWORD})*", spelled, text)
    return text.replace("read_panel", "bplp compare" + " --time COLUMN" * ("folder" not in text))


def flags(keywords: Mapping[str, Any]) -> list[str]:
    """The reader's keyword arguments as flags."""
    words = []
    for name, values in keywords.items():
        flag = name.replace("_", "-")
        for value in values if isinstance(values, list | tuple) else [values]:
            text = re.sub(r"\s", " ", {"\t": "tab"}.get(value, str(value)))
            if isinstance(value, bool):
                words.append(f"--{flag}" if value else f"--no-{flag}")
            else:
                words += [f"--{flag}={text}"] if text.startswith("-") else [f"--{flag}", text]
    return words


def pasteable(words: Iterable[str]) -> str:
    """Words quoted for this system's shell."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
