import pandas as pd
from commands import WOMEN


def test_neither_the_input_nor_an_old_output_is_lost(run, write):
    source, old = write(WOMEN.read_text()), write("precious", "out.csv")
    alias = source.with_name("alias.csv")
    alias.hardlink_to(source)
    assert run("predict", source, "-o", alias)[0] == run("predict", source, "-o", source)[0] == 1
    assert run("predict", source, "--method", "katz", "-o", old)[0] == 1
    assert (source.read_text(), old.read_text()) == (WOMEN.read_text(), "precious")
    assert run("predict", source, "-o", old)[:2] == (0, "")
    assert len(pd.read_csv(old)) == 20
