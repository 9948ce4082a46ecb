"""A long wait shows on a terminal, and nowhere else."""

import io
import sys
import time

import pytest

import pertplan as pp
from pertplan.analysis import progress_bar


class Terminal(io.StringIO):
    def isatty(self):
        return True


class SlowFile(io.BytesIO):
    """Its bytes come only once the screen shows some words, or it gives up."""

    def __init__(self, screen, words, patience):
        super().__init__(b"ID,Duration,Predecessors\nA,1,\nB,2,A\n")
        self.screen, self.words, self.until = screen, words, time.monotonic() + patience

    def read(self, *size):
        while self.words not in self.screen.getvalue() and time.monotonic() < self.until:
            time.sleep(0.01)
        return super().read(*size)


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(progress_bar, "_QUIET_SECONDS", 0.01)
    monkeypatch.setenv("TERM", "xterm")


def test_a_slow_read_says_so_and_then_clears_its_line(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    assert pp.schedule(pp.read(SlowFile(screen, "Reading", 30))).length == 3
    assert "Reading" in screen.getvalue() and screen.getvalue().endswith("\x1b[2K")
    assert sys.stderr is screen


@pytest.mark.parametrize("screen, wish", [(io.StringIO(), ""), (Terminal(), "never")])
def test_a_pipe_gets_no_bar_and_nor_does_a_user_who_wants_none(monkeypatch, screen, wish):
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("PERTPLAN_PROGRESS", wish)
    pp.read(SlowFile(screen, "Reading", 0.3))
    assert screen.getvalue() == ""
