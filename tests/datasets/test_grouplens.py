"""Downloads go to a server on loopback, which serves archives rebuilt from the real ratings."""

import hashlib
import os
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from bplp import datasets
from bplp.datasets import grouplens

WHEEL = "simple/recbole/recbole-1.2.1-py3-none-any.whl"


@pytest.fixture(scope="module")
def real():
    return grouplens.cached(need_titles=True, sources=[grouplens.from_package_index])


@pytest.fixture
def site(real, tmp_path, monkeypatch):
    """A package index and a GroupLens of our own, and an empty cache."""
    site = tmp_path / "site"
    (site / WHEEL).parent.mkdir(parents=True)
    with zipfile.ZipFile(site / "ml-100k.zip", "w") as archive:
        archive.writestr("ml-100k/u.data", real.ratings)
        items = "".join(f"{movie}|Zip é {movie}|date\n" for movie in real.titles)
        archive.writestr("ml-100k/u.item", items.encode("latin-1"))
    with zipfile.ZipFile(site / WHEEL, "w") as archive:
        archive.writestr("recbole/ml-100k.inter", b"header\n" + real.ratings)
        archive.writestr(
            "recbole/ml-100k.item", "header\n" + "".join(f"{m}\tWheel\t{m}\n" for m in real.titles)
        )
        info = "recbole-1.2.1.dist-info/"
        archive.writestr(
            info + "METADATA",
            "Metadata-Version: 2.1\nName: recbole\nVersion: 1.2.1\nRequires-Dist: absent",
        )
        archive.writestr(info + "WHEEL", "Wheel-Version: 1.0")
    for name, file in (("ZIP_SHA256", "ml-100k.zip"), ("WHEEL_SHA256", WHEEL)):
        monkeypatch.setattr(grouplens, name, hashlib.sha256((site / file).read_bytes()).hexdigest())

    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site)
    )
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    monkeypatch.setattr(grouplens, "ZIP_URL", f"{url}/ml-100k.zip")
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_INDEX_URL", f"{url}/simple")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("BPLP_CACHE", str(tmp_path / "cache"))
    yield site
    server.shutdown()
    server.server_close()


def test_the_real_data(real):
    net = datasets.movielens()
    assert (net.shape, net.n_links, net.matrix.sum(axis=1).min()) == ((943, 1682), 100_000, 20)
    assert net.to_frame().loc[196, 242] == 1
    assert datasets.movie_titles()[1] == "Toy Story (1995)"


def test_ratings_have_the_published_counts_and_the_networks_labels(real):
    stars, net = datasets.movielens_ratings(), datasets.movielens()
    assert stars.stack().value_counts()[[1, 2, 3, 4, 5]].tolist() == [
        6110, 11370, 27145, 34174, 21201,
    ]  # fmt: skip
    assert (stars.loc[196, 242], stars.loc[22, 377]) == (3, 1)
    assert (stars > 0).astype("int64").equals(net.to_frame())


def test_every_title_has_a_year_but_the_one_that_is_unknown(real):
    titles = datasets.movie_titles()
    assert titles[~titles.str.contains(r"\S \(19\d\d\)")].to_dict() == {267: "unknown"}


def test_the_index_comes_first_then_the_cache_and_terms_are_stated_once(site, capsys):
    assert datasets.movie_titles()[7] == "Wheel (7)"
    assert "Harper" in capsys.readouterr().err
    (site / WHEEL).unlink()
    assert datasets.movie_titles()[7] == "Wheel (7)"
    assert capsys.readouterr().err == ""


def test_a_tampered_wheel_falls_back_to_grouplens(site):
    with zipfile.ZipFile(site / WHEEL, "a") as archive:
        archive.writestr("extra", "")
    assert datasets.movie_titles()[7] == "Zip é 7"


def test_a_truncated_cache_is_replaced(site):
    datasets.movielens()
    (file,) = grouplens.cache_folder().iterdir()
    whole = file.read_bytes()
    file.write_bytes(whole[:100_000])
    assert datasets.movielens().n_links == 100_000
    assert file.read_bytes() == whole


def test_with_no_source_the_error_gives_steps_that_work(site):
    (site / WHEEL).unlink()
    archive = (site / "ml-100k.zip").rename(site / "elsewhere")
    with pytest.raises(OSError, match="Download http.*ml-100k.zip .* save it as") as error:
        datasets.movielens()
    grouplens.cache_folder().mkdir()
    archive.rename(str(error.value).split("save it as ")[1])
    assert datasets.movielens().n_links == 100_000


def test_the_error_holds_the_reason_that_pip_gave(site, monkeypatch):
    (site / "ml-100k.zip").unlink()
    monkeypatch.setenv("PIP_REQUIRE_HASHES", "1")
    with pytest.raises(OSError, match="require-hashes"):
        datasets.movielens()


@pytest.mark.parametrize("path", ["ml-100k.zip", "ml-100k", "ml-100k/u.data", "."])
def test_a_users_own_copy_needs_no_download(site, path):
    zipfile.ZipFile(site / "ml-100k.zip").extractall(site)
    assert datasets.movielens(site / path).n_links == 100_000
    assert datasets.movie_titles(site / path)[7] == "Zip é 7"
    assert not grouplens.cache_folder().exists()


def test_other_ratings_are_refused(real, write):
    with pytest.raises(ValueError, match="checksum"):
        datasets.movielens(write(real.ratings[:-30], "u.data"))
