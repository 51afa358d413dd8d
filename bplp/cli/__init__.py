"""The command `bplp`: check the flags, call the package, and show what it returns."""

import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import bplp
from bplp import paper
from bplp.cli import inputs
from bplp.cli.arguments import parser
from bplp.cli.course import course
from bplp.cli.inputs import given
from bplp.cli.output import aligned, emit, say
from bplp.cli.verdict import verdict, with_differences
from bplp.engine.limits import require_count, require_fraction
from bplp.io.writing import require_room
from bplp.methods import named
from bplp.metrics import PAPER_METRICS, metric_names

COSINE_NOTE = """\
The cosine row does not follow from the paper's formula, CN / sqrt(k_i k_a), which favours
pairs of tiny degree. Notebook 05 sets out the evidence.
For the notebooks, run `bplp course FOLDER`, or `make lab` in a checkout."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    argv = sys.argv[1:] if argv is None else argv
    args = parser().parse_args(argv)
    commands = (_reproduce, _predict, _compare, _project, course)
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: inputs.say_warning(message, argv)
            {f.__name__.lstrip("_"): f for f in commands}[args.command](args)
            sys.stdout.flush()
    except KeyboardInterrupt:
        say("bplp: interrupted")
        return 130
    except BrokenPipeError:  # as in `bplp ... | head`; Python would complain again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, AssertionError, ArithmeticError) as error:
        if isinstance(error, OSError) and error.filename:
            say(f"bplp: error: {error.filename}: {error.strerror}")
        else:
            inputs.say_error(error, argv)
        return 1
    return 0


def _reproduce(args: Namespace) -> None:
    net = bplp.datasets.movielens(args.data)
    print(f"{net}\nTable II: means over 10 splits, each hiding 10% of the links\n", flush=True)
    results = bplp.compare(net)
    print(paper.verdicts(results).to_string(float_format="{:.5f}".format, index_names=False))
    limits = ", ".join(
        f"{limit:.5f}".rstrip("0") + f" in {m}" for m, limit in paper.TOLERANCES.items()
    )
    print(f"\nReproduced means within {limits}.\n{COSINE_NOTE}")
    paper.check(results)


def _predict(args: Namespace) -> None:
    _check(args, [args.method])
    if not args.calibrate:
        _refuse(args, "without --calibrate", "missing_fraction")
    net = _read(args)
    require_room(args.output or "", _n_predictions(net, args), 3)
    table = bplp.predict(
        net,
        args.method,
        args.top,
        args.per_row,
        rows=args.for_row,
        columns=args.for_column,
        calibrate=args.calibrate,
        **given(args, "missing_fraction", "seed"),
    )
    if "picked" in table:
        say(f"auto picked {table.attrs['method']}")
    emit(table, args.output, "Every such pair is a link already.")


def _n_predictions(net: bplp.Network, args: Namespace) -> int:
    """How many lines the list will have."""
    part = net.matrix[net.rows.isin(args.for_row)] if args.for_row else net.matrix
    part = part[:, net.columns.isin(args.for_column)] if args.for_column else part
    axis = 1 if args.per_row or args.for_row else 0 if args.for_column else None
    pairs = part.shape[0] * part.shape[1]
    candidates = (pairs if axis is None else part.shape[axis]) - part.sum(axis=axis)
    return int(np.minimum(candidates, min(args.top, pairs)).sum())


def _project(args: Namespace) -> None:
    _check(args)
    table = bplp.project(_read(args), args.layer, args.alpha)
    say(
        f"{len(table):,} of {table.attrs['tests']:,} pairs of {args.layer} pass, "
        f"at a false discovery rate of {args.alpha:g}."
    )
    emit(table, args.output, "No pair is shown to share more than its degrees explain.")


def _compare(args: Namespace) -> None:
    methods = ",".join(args.method or bplp.PAPER_METHODS).split(",")
    metrics = metric_names(",".join(args.metric or [*PAPER_METRICS, "lift"]).split(","))
    _check(args, methods)
    if args.against and args.against.lower() not in map(str.lower, methods):
        raise ValueError(f"--against {args.against} is not among the methods; add it with --method")
    results = _results(args, methods, list(dict.fromkeys([*metrics, "lift"])))
    if "picked" in results:
        picks = results.loc[results["method"] == "auto", "picked"].value_counts()
        say("auto picked " + ", ".join(f"{name} ({n}x)" for name, n in picks.items()))

    several = "period" in results and results["period"].nunique() > 1
    metric = "lift" if several and not args.metric else metrics[0]  # comparable across networks
    gaps = bplp.differences(results, args.against, metric)
    shown = results if "lift" in metrics else results.drop(columns="lift")
    table = overall = with_differences(shown, gaps, metric)
    if "period" in results:
        means = shown.groupby(["period", "method"], sort=False)[list(metrics)].mean()
        overall = with_differences(means.reset_index().drop(columns="period"), gaps, metric)
    best = results.groupby("method", sort=False)[metrics[0]].mean().nlargest(args.top or len(gaps))
    table, overall = (part[part["method"].isin(best.index)] for part in (table, overall))
    emit(overall if args.overall else table, args.output)
    if several and not args.overall:
        say("Each network's lines are paired over its splits. Over all (--overall saves this):")
        say(aligned(overall))
    say(*verdict(results, gaps.attrs["against"], metric, args.fraction or 0.1))


def _results(args: Namespace, methods: list[str], metrics: list[str]) -> Any:
    """Measure the methods on a probe file, one network, a panel or a folder."""
    folder = Path(args.file).expanduser().is_dir()
    if args.probe is not None:
        _refuse(args, "with --probe", "fraction", "repeats", "time", "dayfirst", "overall")
        if folder:
            raise ValueError("--probe does not apply to a folder; give one file of known links")
        say(*(pair := inputs.read_pair(args, args.probe)))
        train, probe = bplp.align(*pair)
        say(probe.source)
        return bplp.evaluate(train, probe, methods, metrics=metrics, **given(args, "seed"))
    data: Any
    if args.time is None and not folder:
        _refuse(args, "to one network; give --time or a folder", "dayfirst", "overall")
        data = _read(args)
    else:
        data = inputs.read_folder(args) if args.time is None else inputs.read_panel(args)
        first, last = next(iter(data)), next(reversed(data))
        say(f"{len(data)} networks, {first} to {last}. The first:", data[first])
    how = given(args, "fraction", "repeats", "seed")
    return bplp.compare(data, methods, metrics=metrics, **how)


def _read(args: Namespace) -> bplp.Network:
    _refuse(args, "to one network", "time", "dayfirst")
    say(net := inputs.read_file(args))
    return net


def _refuse(args: Namespace, when: str, *names: str) -> None:
    for name in given(args, *names):
        raise ValueError(f"--{name.replace('_', '-')} does not apply {when}")


def _check(args: Namespace, methods: Sequence[str] = ()) -> None:
    """Refuse bad arguments before the work, not after it."""
    if methods:
        named(methods, (1, 1))
    for name, value in given(args, "fraction", "missing_fraction", "alpha").items():
        require_fraction(f"--{name.replace('_', '-')}", value)
    for name, value in given(args, "top", "repeats", "seed").items():
        require_count(f"--{name}", value, least=int(name != "seed"))
    if args.output is None:
        return
    target = Path(args.output).expanduser()
    if target.is_dir() or not target.parent.is_dir():
        raise ValueError(f"cannot write {target}: give a file name in a folder that exists")
    touched = [path for path in (target, target.resolve().parent) if path.exists()]
    for source in (Path(name).expanduser() for name in given(args, "file", "probe").values()):
        if source.exists() and any(source.samefile(path) for path in touched):
            raise ValueError(f"{target} is the input, or inside it; write the results elsewhere")
