"""The vocabulary in the folder `vocabulary`, ready to look up."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from itertools import filterfalse
from typing import NamedTuple

# Where two languages share a word, and the file does not show which it speaks, the first here wins.
_LANGUAGES = ("en", "es", "pt", "fr", "de", "it", "nl", "pl", "ru", "id", "tr", "vi", "zh", "ja", "ko")
_WITHOUT_STROKES = str.maketrans("łđıøё", "ldioе")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_NOT_A_WORD = re.compile(r"(?:[^\w#%]|_)+")


class Word(NamedTuple):
    """One entry: its folded text, what it means, and the marks that it has in the file."""

    text: str
    meaning: str
    language: str
    weak: bool
    inside: bool
    since_version_2: bool


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """Reduce text to lower-case words without accents: "Durée_Prévue" is "duree prevue"."""
    return _NOT_A_WORD.sub(" ", _without_case_or_accents(text)).strip()


def squeeze(text: str) -> str:
    return fold(text).replace(" ", "")


@cache
def words(group: str) -> dict[str, list[Word]]:
    """Return a group of the vocabulary, such as "columns", by squeezed text. English comes first."""
    found: dict[str, list[Word]] = {}
    for word in _entries(group):
        found.setdefault(word.text.replace(" ", ""), []).append(word)
    return found


def meaning(group: str, text: str, languages: tuple[str, ...] = ()) -> str | None:
    """Look a word up. Where languages disagree on it, those of the file decide."""
    entries = words(group).get(squeeze(text)) if len(text) < 60 else None
    if not entries:
        return None
    return next(
        (word for language in languages for word in entries if word.language == language), entries[0]
    ).meaning


def means(text: str, sense: str, group: str = "cells") -> bool:
    """Say whether a cell's text has this sense, such as "total", in any language."""
    return len(text) < 60 and any(word.meaning == sense for word in words(group).get(squeeze(text), ()))


def is_none(text: str) -> bool:
    """Say whether a cell is blank, a dash or the like, or a word for "none"."""
    return not text.strip("-–—−－―_/\\.[]()∅Øø ") or means(text, "none")


def may_be_total(text: str) -> bool:
    """Say whether a label could be that of a totals row, as "Sum", "Total days" and "Phase 1 total" could."""
    parts = fold(text[:60]).split()
    return any(means(part, "total") for part in (text, *parts[:1], *parts[-1:]))


def _entries(group: str) -> Iterator[Word]:
    for language, groups in _vocabulary().items():
        for sense, line in groups.get(group, {}).items():
            for entry in map(str.strip, _without_case_or_accents(line).split("|")):
                mark, text = entry.removeprefix("+")[0], _NOT_A_WORD.sub(" ", entry).strip()
                yield Word(text, sense, language, mark == "?", mark == "*", entry[0] == "+")


def _without_case_or_accents(text: str) -> str:
    text = (text if text.islower() else _CAMEL_HUMP.sub(" ", text)).casefold()
    if text.isascii():
        return text
    bare = "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFKD", text)))
    return unicodedata.normalize("NFC", bare).casefold().translate(_WITHOUT_STROKES)


@cache
def _vocabulary() -> dict[str, dict[str, dict[str, str]]]:
    folder = files(__package__) / "vocabulary"
    return {code: tomllib.loads((folder / f"{code}.toml").read_text("utf-8")) for code in _LANGUAGES}
