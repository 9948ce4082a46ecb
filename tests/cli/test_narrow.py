from contextlib import suppress
from datetime import datetime
from pathlib import Path

import pytest
from rich.cells import cell_len

import pertplan as pp
from pertplan.cli import main
from pertplan.report.terminal import print_table

SAMPLES = Path(__file__).parents[2] / "samples"
COMMANDS = (
    "schedule", "paths", "paths --distinct", "why TASK", "crews", "alternatives --crews 3",
    "what-if", "risk --runs 50 --spread 20%", "crash", "check",
)  # fmt: skip


@pytest.mark.parametrize("sample", ["house.xlsx", "tracker.csv"])
@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_fits_80_columns(command, sample, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "80")
    file = str(SAMPLES / sample)
    name, *options = command.replace("TASK", pp.read(file).tasks[-1].id).split()
    with suppress(SystemExit):
        main([name, file, *options])
    lines = capsys.readouterr().out.splitlines()
    assert lines or (sample, name) in {("tracker.csv", "crash"), ("tracker.csv", "what-if")}
    assert [line for line in lines if cell_len(line) > 80] == []


@pytest.mark.parametrize("width", [40, 80, 120])
def test_a_wide_table_loses_no_cell(width, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", str(width))
    numbers = {f"peak_{n}": [7000 + n] for n in range(30)}
    print_table(
        {
            "id": ["A"],
            "name": ["基礎" * 40],
            "finish": [datetime(2027, 3, 6)],
            **numbers,
            "note": ["word " * 30],
        }
    )
    out = capsys.readouterr().out
    assert max(map(cell_len, out.splitlines())) <= width
    assert all(f"{value:,}" in out for (value,) in numbers.values())
    assert out.count("word") == 30
    assert out.count("基") >= 40
    assert "2027-03-05" in out
