"""Reading a large workbook."""

import tempfile
from pathlib import Path

import pandas as pd

import pertplan as pp
from benchmarks.measure import faster, seconds
from benchmarks.plans import write_rows


def run():
    with tempfile.TemporaryDirectory() as folder:
        path = write_rows(Path(folder, "plan.xlsx"), 100_000)
        ours, peer = (
            seconds(lambda: pp.read(path)),
            seconds(lambda: pd.read_excel(path, engine="openpyxl"), repeats=2),
        )
    faster("`read`, an xlsx of 100,000 rows and 6 columns; `pandas.read_excel` with openpyxl", ours, peer, 3)
