"""Work on a long text, a piece at a time. One call on all of it would keep Python's lock, and so stop the window.

A pattern here must match within one line, though it may begin with the line break before it.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

# Each call to Qt or OpenGL may wait for one piece, and a frame makes hundreds.
_CHARACTERS, _LINES = 8000, 250
_LINE_BREAK = re.compile("\n")


def _spans(text: str, start: int, end: int, cut: re.Pattern[str] = _LINE_BREAK) -> Iterator[tuple[int, int]]:
    while start < end:
        found = cut.search(text, start + _CHARACTERS, end)
        yield start, (start := end if found is None else found.start())


def of(text: str, start: int = 0, end: int | None = None, cut: re.Pattern[str] = _LINE_BREAK) -> Iterator[str]:
    """Each piece but the first begins with a match of `cut`."""
    return (text[first:last] for first, last in _spans(text, start, len(text) if end is None else end, cut))


def lines(text: str, start: int = 0) -> Iterator[str]:
    for index, piece in enumerate(of(text, start)):
        yield from piece.split("\n")[bool(index) :]


def count(part: str, text: str) -> int:
    return sum(piece.count(part) for piece in of(text))


def matches(pattern: str, text: str, start: int = 0, end: int | None = None) -> Iterator[re.Match[str]]:
    compiled = re.compile(pattern, re.MULTILINE)
    for span in _spans(text, start, len(text) if end is None else end):
        yield from compiled.finditer(text, *span)


def search(pattern: str, text: str, start: int = 0, end: int | None = None) -> re.Match[str] | None:
    return next(matches(pattern, text, start, end), None)


def findall(pattern: str, text: str, start: int = 0, end: int | None = None) -> list[str]:
    compiled, found = re.compile(pattern, re.MULTILINE), list[str]()
    for span in _spans(text, start, len(text) if end is None else end):
        found += compiled.findall(text, *span)
    return found


def subn(pattern: str, stand_in: str | Callable[[re.Match[str]], str], text: str) -> tuple[str, int]:
    compiled = re.compile(pattern, re.MULTILINE)
    done = [compiled.subn(stand_in, piece) for piece in of(text)]
    total = sum(times for _, times in done)
    return "".join(piece for piece, _ in done) if total else text, total


def joined(arrays: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """As `np.concatenate`, which keeps the lock throughout when each array is small."""
    whole, start = np.empty((sum(map(len, arrays)), *arrays[0].shape[1:]), arrays[0].dtype), 0
    for each in arrays:
        whole[start : (start := start + len(each))] = each
    return whole


def numbers(rows: Sequence[str], dtype: DTypeLike = float, mended: Callable[[str], str] = str) -> NDArray[Any]:
    """All that these rows hold, one after another."""
    texts = (mended(" ".join(rows[start : start + _LINES])) for start in range(0, len(rows), _LINES))
    # numpy finds a number even in a text of blanks.
    return joined([np.empty(0, dtype), *(np.fromstring(each, dtype, sep=" ") for each in texts if each.strip())])
