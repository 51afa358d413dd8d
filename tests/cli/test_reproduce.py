from bplp import methods, similarity


def test_reproduce_on_movielens_fails_for_the_one_row_that_drifts(run, monkeypatch):
    monkeypatch.setitem(methods.METHODS, "ra", methods.index(similarity.aa))
    status, out, err = run("reproduce")
    assert (status, err) == (1, "bplp: error: not within tolerance of Table II: ra\n")
    assert (out.count(" reproduced"), out.count("not reproducible"), out.count("DRIFTED")) == (
        6,
        1,
        1,
    )
    assert "make lab" in out
