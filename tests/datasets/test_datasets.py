import pytest

from bplp import Network, datasets


def test_pollinators_match_the_published_counts():
    net = datasets.pollinators()
    assert (net.shape, net.n_links) == ((79, 25), 299)


def test_australian_banks():
    panel, names = datasets.australian_banks(), datasets.bank_names()
    assert list(panel) == sorted(panel) and (len(panel), min(panel), max(panel)) == (
        58,
        "2019-03",
        "2023-12",
    )
    banks, links = (
        {f(net) for net in panel.values()} for f in (lambda n: n.shape[0], lambda n: n.n_links)
    )
    assert (min(banks), max(banks), min(links), max(links)) == (124, 129, 757, 788)
    assert set(names.index) == {bank for net in panel.values() for bank in net.rows}
    assert len(names) == 142


def test_venezuelan_layout_on_made_up_files(write):
    for month, cash in (("200601", 0), ("200512", 64)):
        lines = [f"B1;Cash;{cash}", "B1;Loans;0", "B2;Cash;12.5", "B2;Loans;0"]
        text = "ID;Feature;weight;time\n" + "".join(f"{line};{month}\n" for line in lines)
        folder = write(text, f"banks_asset_{month}.txt").parent
    write("not data", "notes.txt")
    nodes = ["B1", "B2"], ["Cash", "Loans"]
    assert list(datasets.venezuelan_banks(folder).items()) == [
        ("2005-12", Network([[1, 0], [1, 0]], *nodes)),
        ("2006-01", Network([[0, 0], [1, 0]], *nodes)),
    ]


def test_venezuelan_data_is_said_not_to_be_public(tmp_path):
    with pytest.raises(FileNotFoundError, match="not public"):
        datasets.venezuelan_banks(tmp_path)
