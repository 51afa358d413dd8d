"""The code of every folded answer works for a student, in its place and after Run All."""

import ast
import os
import re
import textwrap
from pathlib import Path

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/solutions/*.ipynb")])

# These two cells stand around an answer. The second prints the names that the answer bound again,
# and forgets those that it added, since a student may have skipped any answer.
REMEMBER = "_lesson = globals().copy()"
FORGET = """
for _name in [_name for _name in globals().copy() if not _name.startswith("_")]:
    if _name not in _lesson:
        del globals()[_name]
    elif globals()[_name] is not _lesson[_name]:
        print(_name)
"""


def folded_code(cell):
    folds = "".join(re.findall(r"<details.*?</details>", cell.source, re.DOTALL))
    return "".join(map(textwrap.dedent, re.findall(r"```python\n(.*?) *```", folds, re.DOTALL)))


def scratch_names(lesson):
    """The names that the lesson itself keeps nothing in: those of figures, and loop variables."""
    as_python = TransformerManager().transform_cell
    tree = ast.parse("\n".join(as_python(cell.source) for cell in lesson))
    targets = [node.target for node in ast.walk(tree) if isinstance(node, ast.For)]
    return {"fig", "ax", "axes"} | set(re.findall(r"\w+", " ".join(map(ast.unparse, targets))))


def text(cell):
    parts = (out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs)
    return "".join(parts)


def error(cell):
    return "".join(f"{out.ename}: {out.evalue}" for out in cell.outputs if "ename" in out)


def varies(cell):
    return "nbval-ignore-output" in cell.metadata.get("tags", [])


def attempt(cell):
    return [new_code_cell(code) for code in (REMEMBER, folded_code(cell), FORGET)]


def faults(notebook, folder):
    """Run the notebook once, with each answer in its place and again at the end."""
    saved = dict(enumerate(notebook.cells))
    lesson = {
        n: new_code_cell(cell.source)
        for n, cell in saved.items()
        if cell.cell_type == "code" and "slider" not in cell.metadata.get("tags", [])
    }
    in_place = {n: attempt(cell) for n, cell in saved.items() if folded_code(cell)}
    at_end = {n: attempt(saved[n]) for n in in_place}
    cells = [cell for n in sorted(lesson | in_place) for cell in in_place.get(n) or [lesson[n]]]
    cells += [cell for n in at_end for cell in at_end[n]]
    NotebookClient(
        new_notebook(cells=cells),
        timeout=600,
        allow_errors=True,
        resources={"metadata": {"path": folder}},
    ).execute(env=os.environ | {"TQDM_DISABLE": "1"})

    for n, cell in lesson.items():
        if error(cell) or (text(cell) != text(saved[n]) and not varies(saved[n])):
            yield f"cell {n} of the lesson no longer gives its saved result. {error(cell)}"
    scratch = scratch_names(lesson.values())
    for n in in_place:
        for where, (_, answer, rebound) in {
            "in place": in_place[n],
            "at the end": at_end[n],
        }.items():
            if error(answer):
                yield f"answer {n} fails {where}. {error(answer)}"
            elif not answer.outputs:
                yield f"answer {n} shows nothing {where}."
            if names := set(text(rebound).split()) - scratch:
                yield f"answer {n} rebinds {', '.join(sorted(names))} {where}."
        if text(in_place[n][1]) != text(at_end[n][1]) and not varies(saved[n]):
            yield f"answer {n} gives another result at the end."


@pytest.mark.parametrize(
    "path",
    [path for path in NOTEBOOKS if any(map(folded_code, nbformat.read(path, 4).cells))],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_the_answers_work_and_leave_the_lesson_alone(path):
    found = list(faults(nbformat.read(path, 4), path.parent))
    assert not found, "\n".join(found)


def test_each_kind_of_bad_answer_is_found_and_a_good_one_is_not(tmp_path):
    def fold(code):
        return new_markdown_cell(f"<details>\n\n```python\n{code}\n```\n\n</details>")

    cells = [
        new_code_cell("x, p, seen, kept = [1, 2], 0.5, [], 1\nfor k in x: pass"),
        fold("for k in range(3): own = k\nprint(own)"),
        fold("print(own)"),
        fold("print(x[1])"),
        fold("print(p)"),
        fold("seen.append(1); print('done')"),
        fold("kept = late = 2; print(kept)"),
        fold("unseen = 1"),
        new_code_cell("x, p, late = [1], 0.9, 0"),
        new_code_cell("print(seen)", outputs=[new_output("stream", text="[]\n")]),
    ]
    assert [fault.split(".")[0] for fault in faults(new_notebook(cells=cells), tmp_path)] == [
        "cell 9 of the lesson no longer gives its saved result",
        "answer 2 fails in place",
        "answer 2 fails at the end",
        "answer 3 fails at the end",
        "answer 3 gives another result at the end",
        "answer 4 gives another result at the end",
        "answer 6 rebinds kept in place",
        "answer 6 rebinds late at the end",
        "answer 7 shows nothing in place",
        "answer 7 shows nothing at the end",
    ]
