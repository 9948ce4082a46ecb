"""Show that a long wait is going somewhere: a bar where the work can be counted, and else the time taken."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

_QUIET_SECONDS = 1.0


@dataclass(eq=False)
class _Stage:
    label: str
    total: int | None
    done: int = 0


class _Display:
    """One line on standard error, for the innermost of the stages that are under way."""

    def __init__(self) -> None:
        self.stages: list[_Stage] = []
        self.lock = threading.RLock()
        self.timer: threading.Timer | None = None
        self.bar: Any = None

    def show(self, stays: bool = False) -> None:
        from rich import progress
        from rich.console import Console

        with self.lock:
            is_stale = (
                isinstance(caller := threading.current_thread(), threading.Timer) and caller is not self.timer
            )
            if self.bar is None and self.stages and not is_stale:
                label = progress.TextColumn("{task.description}", markup=False)
                columns = (
                    label,
                    progress.BarColumn(),
                    progress.TaskProgressColumn(),
                    progress.TimeElapsedColumn(),
                )
                self.bar = progress.Progress(
                    *columns, console=Console(stderr=True), transient=not stays, redirect_stdout=False
                )
                self.relabel()
                self.bar.start()

    def relabel(self) -> None:
        with self.lock:
            if self.bar is not None:
                for task in self.bar.task_ids:
                    self.bar.remove_task(task)
                stage = self.stages[-1]
                self.bar.add_task(stage.label, total=stage.total, completed=stage.done)

    def advance(self, stage: _Stage, amount: int) -> None:
        with self.lock:
            stage.done += amount
            if self.bar is not None and stage is self.stages[-1]:
                self.bar.update(self.bar.task_ids[0], completed=stage.done)

    def hide(self) -> None:
        """Take the line away. It comes back after another quiet spell, if a stage is still under way."""
        with self.lock:
            if self.timer:
                self.timer.cancel()
            if self.bar is not None:
                self.bar.stop()
            self.timer = threading.Timer(_QUIET_SECONDS, self.show) if self.stages else None
            self.bar = None
            if self.timer:
                self.timer.daemon = True
                self.timer.start()


_display = _Display()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: vars(_display).update(vars(_Display())))


@contextmanager
def progress_bar(label: str, total: int | None, wanted: bool | None) -> Iterator[Callable[[int], None]]:
    """Give a function to call with each amount done.

    Unless `wanted` says otherwise, the bar shows on standard error once a run has taken a second,
    and only in a terminal or a notebook.
    """
    if not (_is_watched() if wanted is None else wanted):
        yield lambda amount: None
        return
    stage = _Stage(label, total)
    with _display.lock:
        _display.stages.append(stage)
        _display.relabel()
        if wanted:
            _display.show(stays=True)
        elif len(_display.stages) == 1:
            _display.hide()
    try:
        yield lambda amount: _display.advance(stage, amount)
    finally:
        with _display.lock:
            _display.stages.remove(stage)
            if _display.stages:
                _display.relabel()
            else:
                _display.hide()


@contextmanager
def waiting(label: str) -> Iterator[None]:
    """Show the time taken by work that cannot be counted. It also serves as a decorator."""
    with progress_bar(label, None, None):
        yield


def write_result(text: str) -> None:
    """Write to standard output, with no bar drawn over it even while a pager holds the pipe up."""
    with _display.lock:
        _display.hide()
        sys.stdout.write(text)
        if _display.stages:
            sys.stdout.flush()
            _display.hide()


def _is_watched() -> bool:
    if (
        os.environ.get("PERTPLAN_PROGRESS") == "never"
        or threading.current_thread() is not threading.main_thread()
    ):
        return False
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
