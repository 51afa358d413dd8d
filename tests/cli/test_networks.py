import pytest


@pytest.mark.parametrize("command", ["predict", "project", "compare"])
def test_one_period_is_like_a_file_of_its_own(run, command, panel_args, years, tmp_path_factory):
    alone = tmp_path_factory.mktemp("alone") / "alone.csv"
    years["2020"].to_edges().to_csv(alone, index=False)
    status, out, err = run(command, *panel_args, "--period", 2020)
    assert (status, out) == run(command, alone)[:2]
    assert f"{years['2020'].n_links} links" in err


def test_the_last_period_is_the_default_and_an_unknown_one_lists_them(run, panel_args):
    status, _, err = run("predict", *panel_args)
    if "--time" in panel_args:
        assert status == 0 and "Taking 2021" in err and "89 links" in err
    else:
        assert status == 1 and "--period" in err
    status, _, err = run("predict", *panel_args, "--period", 1999)
    assert status == 1 and "2019, 2020, 2021" in err
