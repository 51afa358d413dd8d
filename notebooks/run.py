"""Run notebooks from top to bottom, and save each in place as it should be committed."""

import argparse
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError

import bplp

TIMEOUT = 600  # seconds for one cell


def run(path: Path) -> None:
    """Nothing is saved unless every cell succeeds."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        timeout=TIMEOUT,
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
        # A saved widget is dead, and nbclient can stall on a live one. nbval runs these cells.
        skip_cells_with_tag="slider",
        resources={"metadata": {"path": path.parent}},
    ).execute(env=os.environ | {"TQDM_DISABLE": "1"})
    notebook.metadata.pop("widgets", None)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for count, cell in enumerate(code, start=1):
        cell.execution_count = count
        cell.metadata.pop("execution", None)
        if "slider" in cell.metadata.get("tags", []):
            cell.outputs = []
        for output in cell.outputs:
            if output.output_type == "execute_result":
                output.execution_count = count
    nbformat.write(notebook, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path, metavar="NOTEBOOK")
    paths = parser.parse_args().notebooks
    for path in paths:
        if path.suffix != ".ipynb" or not path.is_file():
            parser.error(f"{path} is not a notebook")
    bplp.datasets.movielens()  # now, so that no notebook saves the notice of its download
    for path in paths:
        print(path, flush=True)
        try:
            run(path)
        except (CellExecutionError, CellTimeoutError) as error:
            sys.exit(f"{error}\n{path} failed, and was left as it was.")


if __name__ == "__main__":
    main()
