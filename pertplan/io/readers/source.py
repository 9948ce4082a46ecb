"""Get the bytes of whatever the user pointed at."""

import os
import sys
from pathlib import Path
from typing import IO, Any, TypeAlias

from pertplan.model import Place, PlanError, Problem
from pertplan.model.limits import MAX_BYTES, check_size
from pertplan.model.problem import bad_argument, did_you_mean

Source: TypeAlias = str | os.PathLike[str] | IO[Any]


def load(source: Source) -> tuple[str, bytes]:
    """Return a name for messages and the content, from a path, an open file, or "-" for standard input."""
    if isinstance(source, str) and source == "-":
        return "standard input", _read_stream(sys.stdin.buffer, "standard input")
    if isinstance(source, str | os.PathLike):
        return os.fspath(source), _read_path(Path(source).expanduser(), Place(os.fspath(source)))
    if not hasattr(source, "read"):
        remedy = "Give a path or an open file. For a DataFrame, use pertplan.from_frame."
        raise bad_argument(f"A {type(source).__name__} cannot be read as a file.", remedy)
    name = getattr(source, "name", None)
    name = name if isinstance(name, str) else "The file"
    return name, _read_stream(source, name)


def _read_path(path: Path, place: Place) -> bytes:
    try:
        check_size(path.stat().st_size, MAX_BYTES, "bytes", place)
        with path.open("rb") as stream:
            return _read_stream(stream, place.file)
    except FileNotFoundError:
        beside = [other.name for other in path.parent.glob("*")]
        remedy = did_you_mean(path.name, beside, "Check the name and the folder.")
        raise PlanError(Problem("no-file", "There is no such file.", remedy, place)) from None
    except OSError as error:
        message = f"It cannot be opened: {error.strerror}."
        remedy = "Name a file that you may read, and close it in any program that locks it."
        raise PlanError(Problem("unreadable-file", message, remedy, place)) from None


def _read_stream(stream: IO[Any], name: str) -> bytes:
    chunks: list[bytes] = []
    size = 0
    try:
        while chunk := stream.read(1 << 24):
            chunks.append(chunk.encode("utf-8", "replace") if isinstance(chunk, str) else chunk)
            size += len(chunks[-1])
            check_size(size, MAX_BYTES, "bytes", Place(name))
    except UnicodeDecodeError:
        message = "It was opened as text, but is not text in that encoding."
        raise PlanError(Problem("unreadable-file", message, 'Open it with mode "rb".', Place(name))) from None
    return b"".join(chunks)
