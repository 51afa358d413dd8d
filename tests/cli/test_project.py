import numpy as np
import pandas as pd
from commands import table_of


def test_project(run, write):
    twins = pd.DataFrame(
        np.kron(np.eye(3, dtype=int), np.ones((12, 2), int)), columns=list("uvwxyz")
    )
    path = write(twins.rename("r{}".format).to_csv())
    _, out, err = run("project", path, "--layer", "columns")
    assert table_of(out)[["a", "b"]].sum(axis=1).tolist() == ["uv", "wx", "yz"]
    assert "3 of 15 pairs" in err
    status, out, err = run("project", path, "--layer", "columns", "--alpha", 1e-9)
    assert (status, out) == (0, "a,b,shared,expected,p_value\n") and "No pair" in err
