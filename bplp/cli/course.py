"""`bplp course`: put the notebooks in a folder of the student's own."""

import sys
from argparse import Namespace
from importlib.util import find_spec
from pathlib import Path

from bplp.cli.inputs import pasteable
from bplp.datasets import DATA
from bplp.io.writing import write_atomically

NOTEBOOKS = DATA.with_name("notebooks")  # inside an installed package, and beside a checkout's


def course(args: Namespace) -> None:
    """Copy the notebooks that the folder lacks, and touch no file that is there."""
    folder = Path(args.folder).expanduser()
    patterns = ["[0-9]*.ipynb"] + ["solutions/[0-9]*.ipynb"] * args.solutions
    sources = [path for pattern in patterns for path in sorted(NOTEBOOKS.glob(pattern))]
    if not sources:
        raise ValueError(f"the notebooks are missing from {NOTEBOOKS}; install bplp again")
    targets = {source: folder / source.relative_to(NOTEBOOKS) for source in sources}
    for parent in sorted({target.parent for target in targets.values()}):
        if parent.exists() and not parent.is_dir():
            raise ValueError(f"{parent} is a file; give a folder, new or old")
        parent.mkdir(parents=True, exist_ok=True)
    copied, changed = 0, []
    for source, target in targets.items():
        if not (target.exists() or target.is_symlink()):
            write_atomically(target, source.read_bytes())
            copied += 1
        elif not target.is_file() or target.read_bytes() != source.read_bytes():
            changed.append(f"  {target}")

    there = f"; {len(sources) - copied} were there already" if copied < len(sources) else ""
    print(f"Copied {copied} notebooks to {folder}{there}.")
    if changed:
        print("Kept these changed files. For a fresh copy, rename one and run this again:")
        print(*changed, sep="\n")
    if not args.solutions and (folder / "solutions").exists():
        print(f"{folder / 'solutions'} was there before, and has been left.")
    print(f"Open them in JupyterLab, and begin with {sources[0].name}:")
    if not find_spec("jupyterlab"):
        print(" ", pasteable([sys.executable, "-m", "pip", "install", "jupyterlab"]))
    print(" ", pasteable([sys.executable, "-m", "jupyter", "lab", str(folder.resolve())]))
