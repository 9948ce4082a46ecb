"""No run ends in a traceback."""

import signal
import subprocess
import sys
import time

import pytest

from benchmarks.plans import write_rows
from tests.places import CASES

COMMANDS = [
    "schedule",
    "paths",
    "crews",
    "alternatives --crews 2",
    "what-if",
    "risk --spread 20% --runs 50",
    "crash",
    "check",
    "report -o out.xlsx",
    "convert out.xml",
]
posix = pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir()))
def test_every_command_answers_or_explains(case, run):
    for command, *options in map(str.split, COMMANDS):
        ended = run(command, CASES / case, *options)
        assert (ended.code == 0 and ended.out + ended.err) or (
            ended.code == 1 and ended.err.rstrip().endswith("]")
        )


def started(*arguments):
    return subprocess.Popen(
        [sys.executable, "-m", "pertplan", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


@posix
def test_a_closed_pipe_ends_quietly(tmp_path):
    with started("schedule", write_rows(tmp_path / "plan.csv", 5_000)) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@posix
def test_ctrl_c_ends_quietly_and_leaves_no_file(tmp_path):
    with started("convert", write_rows(tmp_path / "plan.csv", 30_000), tmp_path / "plan.xlsx") as process:
        while not list(tmp_path.glob(".*.tmp")) and process.poll() is None:
            time.sleep(0.01)
        time.sleep(0.8)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read().strip(), process.wait()) == (b"", 130)
    assert [path.name for path in tmp_path.iterdir()] == ["plan.csv"]
