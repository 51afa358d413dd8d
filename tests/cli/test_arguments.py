import re
import shlex

import pytest
from commands import WOMEN

import bplp
from bplp import methods, metrics
from bplp.cli import arguments


@pytest.mark.parametrize("command", ["", *arguments.ABOUT])
def test_help_fits_the_terminal_and_its_examples_parse(at_terminal, command):
    status, out, _ = at_terminal(*command.split(), "--help")
    assert status == 0 and max(map(len, out.splitlines())) <= 80
    examples = [line for line in out.splitlines() if line.startswith("  bplp ")]
    found = {arguments.parse(shlex.split(line)[1:]).command for line in examples}
    assert found == ({command} if command else set(arguments.ABOUT))


def test_no_arguments_give_the_help_which_begins_with_assess(run):
    status, out, _ = run()
    assert (status, out) == run("--help")[:2]
    assert re.search(r"COMMAND\n +assess", out)


def test_the_version_is_the_packages(run):
    assert run("--version")[1] == f"bplp {bplp.__version__}\n"


def test_help_explains_every_method_and_metric(run):
    out = run("compare", "--help")[1]
    for name in [*bplp.ALL_METHODS, "auto", *metrics.METRICS, *(f"{m}@k" for m in metrics.AT_K)]:
        assert re.search(rf"\n  {name}  +\w.{{20}}", out), name
    assert tuple(methods.MEANINGS)[:8] == bplp.PAPER_METHODS


def test_several_files_get_a_command_that_works(run, write):
    (write("").parent / "my sites").mkdir()
    paths = [write(WOMEN.read_bytes(), f"my sites/{name}.csv") for name in ("dune", "wood")]
    status, _, err = run("compare", *paths)
    assert status == 2
    assert run(*shlex.split(err.split("`")[1])[1:], "--repeats", 2)[0] == 0
    assert run("compare", paths[0].with_name("*.csv"))[2] == err
    assert "one at a time" in run("predict", *paths)[2]
    assert "quotes" in run("predict", "my", "visits.csv")[2]
