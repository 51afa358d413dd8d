"""Set-up shared by tests, doctests and notebooks."""

import pytest

from bplp.datasets import grouplens


def pytest_collection_finish(session: pytest.Session) -> None:
    """Fill the cache first, from the package index alone.

    Otherwise the first notebook to need MovieLens would print the notice of its download,
    and nbval would count that as a changed output.
    """
    if any(item.path.suffix == ".ipynb" or "movielens" in item.nodeid for item in session.items):
        try:
            grouplens.cached(sources=[grouplens.from_package_index])
        except OSError as error:
            pytest.exit(str(error), returncode=1)
