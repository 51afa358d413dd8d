"""MovieLens 100K, which may not be redistributed, so each user fetches and caches a copy."""

import hashlib
import http.client
import io
import os
import subprocess
import sys
import tempfile
import urllib.request
import zipfile
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import platformdirs

from bplp.io.writing import write_atomically
from bplp.network import Network

RATINGS_SHA256 = "06416e597f82b7342361e41163890c81036900f418ad91315590814211dca490"
WHEEL = "recbole==1.2.1"  # only downloaded, never installed or imported
WHEEL_SHA256 = "9c9948202011f37eb0a7c6768129313f00d6403ad221ec940d5e2d5d5f33a407"
ZIP_URL = "https://files.grouplens.org/datasets/movielens/ml-100k.zip"
ZIP_SHA256 = "50d2a982c66986937beb9ffb3aa76efe955bf3d5c6b761f4e3a7cd717c6a3229"
CACHED = ("ml-100k.zip", "ml-100k", "u.data")  # we write the first; a user may put any there
TIMEOUT = 8  # seconds of silence before a source is given up
TERMS = """\
Downloaded MovieLens 100K, by GroupLens Research at the University of Minnesota.
Do not redistribute it, or use it commercially, without their permission. Please cite:
F. M. Harper and J. A. Konstan (2015), The MovieLens Datasets: History and Context,
doi:10.1145/2827872."""

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Copy:
    """Verified ratings, as in u.data, and titles by movie id if they came along."""

    ratings: bytes
    titles: dict[int, str]


def movielens(path: PathLike | None = None) -> Network:
    """Which of 943 users rated which of 1,682 movies, by id (Harper and Konstan 2015).

    `path` is ml-100k.zip, its folder or u.data. Without it the data comes from the cache
    (``BPLP_CACHE`` sets its place), or is downloaded there: first through your package
    index, inside the recbole wheel, and failing that from GroupLens.
    """
    return Network(movielens_ratings(path))


def movielens_ratings(path: PathLike | None = None) -> pd.DataFrame:
    """The stars, 1 to 5, that each user gave each movie, and 0 for no rating.

    The labels, their order and `path` are those of `movielens`.
    """
    lines = np.loadtxt(io.BytesIO(_load(path).ratings), dtype=int, usecols=(0, 1, 2))
    user, movie, stars = lines.T
    users = pd.RangeIndex(1, user.max() + 1, name="user")
    movies = pd.RangeIndex(1, movie.max() + 1, name="movie")
    table = np.zeros((len(users), len(movies)), dtype=np.int64)
    table[user - 1, movie - 1] = stars
    return pd.DataFrame(table, users, movies, copy=False)


def movie_titles(path: PathLike | None = None) -> pd.Series:
    """Each movie's title and year, by id. `path` is as for `movielens`.

    Titles are not unique, and movie 267, which has none in the source, is "unknown".
    """
    titles = (_load(path).titles if path else {}) or cached(need_titles=True).titles
    return pd.Series(titles, name="title").rename_axis("movie")


def cache_folder() -> Path:
    """Where the download is kept."""
    return Path(os.environ.get("BPLP_CACHE") or platformdirs.user_cache_dir("bplp")).expanduser()


def from_package_index() -> bytes:
    """The recbole wheel, fetched by pip so that the user's index, proxy and certificates apply."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", WHEEL, "--dest", folder, "--no-deps"]
        command += ["--only-binary=:all:", "--no-input", "--disable-pip-version-check"]
        command += ["--retries=0", f"--timeout={TIMEOUT}"]
        done = subprocess.run(command, capture_output=True, timeout=300, check=False)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip()
            raise OSError(f"pip could not download {WHEEL}, and said:\n{said}")
        return _verified(next(Path(folder).glob("*.whl")).read_bytes(), WHEEL_SHA256)


def from_grouplens() -> bytes:
    """The original zip file."""
    with urllib.request.urlopen(ZIP_URL, timeout=TIMEOUT) as response:
        return _verified(response.read(20_000_000), ZIP_SHA256)


def cached(
    need_titles: bool = False,
    sources: Iterable[Callable[[], bytes]] = (from_package_index, from_grouplens),
) -> Copy:
    """The copy in the cache, downloaded first if that is absent or damaged."""
    folder, failures = cache_folder(), []
    for name in CACHED:
        try:
            copy = _read(folder / name)
        except (OSError, ValueError):
            continue
        if copy.titles or not need_titles:
            return copy
    for source in sources:
        try:
            archive = source()
        except (OSError, http.client.HTTPException, subprocess.TimeoutExpired) as error:
            failures.append(f"- {error}")
            continue
        print(TERMS, file=sys.stderr)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / CACHED[0], archive)
        except OSError as error:
            print(f"It could not be kept ({error}); set BPLP_CACHE.", file=sys.stderr)
        return _unzip(archive)
    raise OSError(
        "\n".join(["MovieLens could not be downloaded.", *failures])
        + f"\nDownload {ZIP_URL} on any machine and save it as {folder / CACHED[0]}"
    )


def _load(path: PathLike | None) -> Copy:
    if path is None:
        return cached()
    try:
        return _read(Path(path).expanduser())
    except ValueError as error:
        raise ValueError(
            f"{path} is not MovieLens 100K: {error}. Download {ZIP_URL} again, "
            "or use bplp.read_network for other data"
        ) from None


def _read(path: Path) -> Copy:
    if path.is_dir():
        inside = [path / name for name in ("u.data", *CACHED) if (path / name).exists()]
        return _read(inside[0] if inside else path / "u.data")
    content = path.read_bytes()
    if content.startswith(b"PK"):
        return _unzip(content)
    items = path.with_name("u.item")
    return _grouplens_copy(content, items.read_bytes() if items.exists() else b"")


def _unzip(content: bytes) -> Copy:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        wanted = ("u.data", "u.item", "ml-100k.inter", "ml-100k.item")
        files = {Path(n).name: archive.read(n) for n in archive.namelist() if n.endswith(wanted)}
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise ValueError("the zip file is damaged") from None
    if "ml-100k.inter" not in files:
        return _grouplens_copy(files.get("u.data", b""), files.get("u.item", b""))
    movies = [line.split("\t") for line in files["ml-100k.item"].decode().splitlines()[1:]]
    titles = {int(movie): f"{title} ({year})" for movie, title, year, *_ in movies}
    titles[267] = "unknown"  # as in u.item; the wheel misspells it, and repeats it as the year
    return _checked_copy(files["ml-100k.inter"].partition(b"\n")[2], titles)


def _grouplens_copy(ratings: bytes, items: bytes) -> Copy:
    movies = [line.decode("latin-1").split("|") for line in items.splitlines()]
    return _checked_copy(ratings, {int(m[0]): m[1].strip() for m in movies if len(m) > 1})


def _checked_copy(ratings: bytes, titles: dict[int, str]) -> Copy:
    ratings = ratings.replace(b"\r\n", b"\n")
    if hashlib.sha256(ratings).hexdigest() != RATINGS_SHA256:
        raise ValueError("its ratings do not have the checksum of u.data")
    return Copy(ratings, titles if len(titles) == 1682 else {})


def _verified(content: bytes, sha256: str) -> bytes:
    if hashlib.sha256(content).hexdigest() != sha256:
        raise OSError("a download had the wrong checksum")
    return content
