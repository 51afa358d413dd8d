"""Derive assets.csv and names.csv from APRA's workbook: python extract.py WORKBOOK.xlsx"""

import hashlib
import sys
from pathlib import Path

import pandas as pd

SHA256 = "a6be75179b3b82082c8ae4a82ccba4c5dec00c052addebe8c872465425c5c625"

# The asset classes that are not totals. Intra-group loans are left out: a blank there means
# "not collected", not zero.
ASSETS = {
    "Cash and deposits with financial institutions": "Cash and deposits",
    "Trading securities": "Trading securities",
    "Investment securities": "Investment securities",
    "Net acceptances of customers": "Net acceptances",
    "Loans to non-financial businesses": "Business loans",
    "Loans to financial institutions": "Financial loans",
    "Loans to general government": "Government loans",
    "Loans to households: Housing: Owner-occupied": "Owner-occupier mortgages",
    "Loans to households: Housing: Investment": "Investor mortgages",
    "Loans to households: Credit cards": "Credit cards",
    "Loans to households: Other": "Other household loans",
    "Loans to community service organisations": "Community loans",
}


def extract(workbook: Path, folder: Path) -> None:
    """Write the two files into `folder`."""
    table = pd.read_excel(workbook, sheet_name="Table 1", header=1, dtype={"ABN": str})
    table = table.rename(columns={"ABN": "bank", "Institution Name": "name", **ASSETS})
    table = table.assign(month=table["Period"].dt.strftime("%Y-%m")).sort_values(["month", "bank"])
    assets = table[["month", "bank", *ASSETS.values()]]
    assets.to_csv(folder / "assets.csv", index=False, float_format="%.10g", lineterminator="\n")
    table.groupby("bank")["name"].last().to_csv(folder / "names.csv", lineterminator="\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if hashlib.sha256(Path(sys.argv[1]).read_bytes()).hexdigest() != SHA256:
        sys.exit("This is not the edition of the workbook that data/README.md describes.")
    extract(Path(sys.argv[1]), Path(__file__).parent)
