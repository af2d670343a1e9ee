"""Matrices and small tables as plain data, for the window and for exports alike."""

import math
from functools import lru_cache
from typing import NamedTuple

from ..geometry.transforms import Array
from ..text import cell, short, without_dust
from .markup import plain_text


class Cell(NamedTuple):
    """Colours are named by their role in `Style`."""

    text: str
    role: str = "text"
    bold: bool = False
    # Bars under the cell.
    marks: tuple[str, ...] = ()


Rows = tuple[tuple[Cell, ...], ...]


class Card(NamedTuple):
    """Its heading, title, cells and note may hold `$formulas$`."""

    heading: str
    title: str
    rows: Rows
    # Columns are at least so many digits wide, so that they hold still while the numbers change.
    digits: int = 0
    brackets: bool = True
    centred: bool = False
    active: bool = False
    # A sentence underneath.
    note: str = ""

    def spoken(self) -> str:
        return plain_text("; ".join(", ".join(each.text.strip() for each in row) for row in self.rows))


def plain_cell(text: str) -> Cell:
    return Cell(text, {"0": "muted", "NaN": "error", "undefined": "error"}.get(text.strip(" $"), "text"))


def _swept(row: tuple[float, ...]) -> list[float]:
    """Without the rounding error that angles leave. The last column is a length, so it sets no scale."""
    dust = 1e-11 * max(map(abs, row[:-1]))
    return [0.0 if abs(value) < dust < math.inf else value for value in row]


@lru_cache(maxsize=128)
def _number_row(row: tuple[float, ...], digits: int | None) -> tuple[Cell, ...]:
    """Most rows stay as they are from one frame to the next."""
    if digits is None:
        return tuple(plain_cell(cell(value)) for value in _swept(row))
    return tuple(plain_cell(short(value, digits)) for value in without_dust(_swept(row)))


def number_rows(matrix: Array, digits: int | None = None) -> Rows:
    return tuple([_number_row(tuple(row), digits) for row in matrix.tolist()])


def as_shown(rows: Rows, *, row_vectors: bool) -> Rows:
    return tuple(zip(*rows, strict=True)) if row_vectors else rows


def numbers_card(heading: str, title: str, matrix: Array) -> Card:
    return Card(heading, title, number_rows(matrix, 6))


def as_text(matrix: Array) -> str:
    """Rows as shown, to ten significant digits, for the clipboard."""
    cells = [[f"{value + 0.0:.10g}" for value in without_dust(row)] for row in matrix]
    width = max(len(cell) for row in cells for cell in row)
    return "\n".join(", ".join(cell.rjust(width) for cell in row) + "," for row in cells).removesuffix(",") + "\n"
