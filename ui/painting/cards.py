"""Measuring, laying out and painting cards."""

import math
from bisect import bisect
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from frustumviz.drawing.cards import Card, Cell
from frustumviz.drawing.style import Rgba, Style, faded
from frustumviz.geometry.transforms import Vec2

from .boxes import Box, paint_box
from .glyphs import writer
from .paragraphs import paragraph
from .primitives import colour, font, text_width

Place = tuple[int, int]
# Width, ascent and descent.
_Size = tuple[float, float, float]

GAP = 8.0
# How far a card shrinks and grows to suit its room.
SMALLEST, LARGEST = 0.85, 2.5
_EDGE, _CELL_PADDING, _NOTE_WIDTH, _HEADING_WIDTH = 3.0, 11.0, 220.0, 260.0
# How far a row's ink may reach into the next.
_OVERHANG = 2.0


class Shape(NamedTuple):
    """At a scale of 1. `columns` and `rows` hold the x and the y of their edges."""

    size: Vec2
    columns: tuple[float, ...]
    rows: tuple[float, ...]
    baselines: tuple[float, ...]
    # The heading, the title and the note, each with its top left.
    words: tuple[tuple[float, float, Box], ...]

    def box(self, row: int, column: int) -> QRectF:
        return QRectF(
            QPointF(self.columns[column], self.rows[row]), QPointF(self.columns[column + 1], self.rows[row + 1])
        )

    def band(self, first: int, last: int) -> QRectF:
        """All that these rows paint."""
        top, bottom = self.rows[first] - _OVERHANG, self.rows[last + 1] + _OVERHANG
        return QRectF(0, top, self.size[0], bottom - top)

    def place_at(self, x: float, y: float) -> Place | None:
        row, column = bisect(self.rows, y) - 1, bisect(self.columns, x) - 1
        return (row, column) if 0 <= row < len(self.rows) - 1 and 0 <= column < len(self.columns) - 1 else None


def wrapped_height(text: str, width: float) -> float:
    return paragraph(text, width).box.height if text else 0.0


def _typeset(cell: Cell) -> Box | None:
    """None for a cell without a formula, which is in the fixed-width font."""
    return paragraph(cell.text, bold=cell.bold).box if "$" in cell.text else None


@lru_cache(maxsize=1024)
def _cell_size(cell: Cell) -> _Size:
    return (text_width("0", mono=True) * len(cell.text), 12, 4) if (box := _typeset(cell)) is None else box[:3]


def _heading(card: Card, body: float, reserved: float) -> tuple[list[tuple[float, float, Box]], float, float]:
    """The heading and the title, and their right and bottom. A long title goes under the heading, and wraps."""
    room = max(body, _HEADING_WIDTH) - reserved - 4 * _EDGE
    heading, title = paragraph(card.heading, room, bold=True).box, paragraph(card.title, room + reserved).box
    if not card.heading:
        return [(0, 0, heading), (0, 0, paragraph("").box)], 0.0, _EDGE
    if card.title and heading.width + 6 + title.width > room:
        words = [(2 * _EDGE, _EDGE, heading), (2 * _EDGE, _EDGE + heading.height, title)]
    else:
        baseline, left = _EDGE + max(heading.ascent, title.ascent), 2 * _EDGE + heading.width + 6 * bool(card.title)
        words = [(2 * _EDGE, baseline - heading.ascent, heading), (left, baseline - title.ascent, title)]
    right = max(x + box.width + reserved * (y < _EDGE + heading.height) for x, y, box in words)
    return words, right + 2 * _EDGE, max(y + box.height for _, y, box in words) + 2


@lru_cache(maxsize=64)
def shape_of(card: Card, reserved: float = 0.0) -> Shape:
    """`reserved` keeps the right end of the heading free."""
    return _shape(card._replace(rows=()), tuple([tuple(map(_cell_size, row)) for row in card.rows]), reserved)


@lru_cache(maxsize=64)
def _shape(card: Card, sizes: tuple[tuple[_Size, ...], ...], reserved: float) -> Shape:
    """A drag changes the numbers, but seldom their sizes."""
    least = card.digits * text_width("0", mono=True)
    widths = [max(least, *(size[0] for size in column)) + _CELL_PADDING for column in zip(*sizes, strict=True)]
    columns = tuple(accumulate(widths, initial=_EDGE + 2))
    words, right, top = _heading(card, columns[-1] + _EDGE + 4, reserved)
    note = min(_NOTE_WIDTH, paragraph(card.note).box.width + 4 * _EDGE)
    width = math.ceil(max(columns[-1] + _EDGE + 4, right, note))
    lead = 0 if card.brackets else 2
    ascents, descents = ([max(size[side] for size in row) + lead for row in sizes] for side in (1, 2))
    rows = tuple(accumulate(map(sum, zip(ascents, descents, strict=True)), initial=top))
    height = rows[-1] + _EDGE + 1
    if card.note:
        words.append((2 * _EDGE, height + 1, paragraph(card.note, width - 4 * _EDGE).box))
        height += words[-1][2].height + _EDGE + 1
    baselines = tuple(map(sum, zip(rows, ascents, strict=False)))
    return Shape((width, math.ceil(height)), columns, rows, baselines, tuple(words))


def flowed(sizes: Sequence[Vec2], width: float) -> tuple[list[Vec2], float]:
    """The top left of each size, set in lines like words, and the height of them all."""
    places, x, y, bottom = [], 0.0, 0.0, 0.0
    for across, down in sizes:
        if x > 0 and x + across > width:
            x, y = 0.0, bottom + GAP / 2
        places.append((x, y))
        x, bottom = x + across + GAP, max(bottom, y + down)
    return places, bottom


class CardLayout(NamedTuple):
    """The top left of each card, and the size of them all, before the scale."""

    scale: float
    places: list[Vec2]
    size: Vec2


def arranged(sizes: Sequence[Vec2], room: Vec2, largest: float = LARGEST) -> CardLayout:
    """In the number of lines that makes the cards largest. Of two that are as good, the fewer, and the more even."""
    best, lines = CardLayout(0.0, [], (0.0, 0.0)), 0
    spans = {sum(size[0] + GAP for size in sizes[a:b]) for b in range(len(sizes) + 1) for a in range(b)}
    for width in sorted(spans, reverse=True):
        places, tall = flowed(sizes, width - GAP + 1e-6)
        wide = max(x + size[0] for (x, _), size in zip(places, sizes, strict=True))
        scale, count = max(1e-3, min(largest, room[0] / wide, room[1] / tall)), len({y for _, y in places})
        if scale > best.scale or (scale == best.scale and count == lines):
            best, lines = CardLayout(scale, places, (wide, tall)), count
    return best


def paint_paragraph(painter: QPainter, box: QRectF, text: str, ink: Rgba, style: Style) -> None:
    paint_box(painter, paragraph(text, box.width()).box, box.left(), box.top(), ink, style)


def _paint_brackets(painter: QPainter, shape: Shape, style: Style) -> None:
    top, bottom, ink = shape.rows[0], shape.rows[-1], colour(style.muted)
    # Scaled without it, the two would differ in weight.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for x, inwards in ((math.floor(shape.columns[0]), 0), (math.ceil(shape.columns[-1]) + 1, -3)):
        painter.fillRect(QRectF(x, top, 1, bottom - top), ink)
        painter.fillRect(QRectF(x + inwards, top, 4, 1), ink)
        painter.fillRect(QRectF(x + inwards, bottom, 4, 1), ink)


def _paint_cells(painter: QPainter, card: Card, shape: Shape, style: Style, band: Vec2) -> None:
    digit, pen, write = text_width("0", mono=True), None, writer(painter)
    for row, (baseline, cells) in enumerate(zip(shape.baselines, card.rows, strict=True)):
        if shape.rows[row + 1] < band[0] - _OVERHANG or shape.rows[row] > band[1] + _OVERHANG:
            continue
        for column, each in enumerate(cells):
            left, width = shape.columns[column], _cell_size(each)[0]
            spare = shape.columns[column + 1] - left - width
            x = left + (3 if column == 0 and not card.brackets else spare / 2 if card.centred else spare - 5)
            if (box := _typeset(each)) is not None:
                paint_box(painter, box, x, baseline - box.ascent, style.role(each.role), style)
                pen = None
            else:
                if pen != each.role:
                    pen = each.role
                    painter.setPen(colour(style.role(each.role)))
                write(x, baseline, each.text.rstrip(), font(bold=each.bold, mono=True))
            for index, mark in enumerate(each.marks):
                span, below = max(2 * digit, width) / len(each.marks), 1.5 if box is None else box.descent - 2
                start = x + index * span - max(0.0, digit - width / 2)
                painter.fillRect(QRectF(start, baseline + below, span - 1, 2), colour(style.role(mark)))


def paint_card(
    painter: QPainter,
    card: Card,
    style: Style,
    tints: Mapping[Place, Rgba] | None = None,
    reserved: float = 0.0,
    band: Vec2 = (-math.inf, math.inf),
) -> None:
    """At the painter's origin. Only what lies within `band`, a top and a bottom, need be painted."""
    shape = shape_of(card, reserved)
    for place, tint in (tints or {}).items():
        painter.fillRect(shape.box(*place), colour(tint))
    if card.brackets:
        _paint_brackets(painter, shape, style)
    if card.active:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colour(style.accent), 1.5))
        painter.setBrush(colour(faded(style.accent, 0.06)))
        painter.drawRoundedRect(QRectF(1, 1, shape.size[0] - 2, shape.size[1] - 2), 4, 4)
        painter.setBrush(Qt.BrushStyle.NoBrush)
    inks = (style.accent if card.active else style.text, style.muted, style.muted)
    for (left, top, box), ink in zip(shape.words, inks, strict=False):
        if top + box.height + _OVERHANG >= band[0] and top - _OVERHANG <= band[1]:
            paint_box(painter, box, left, top, ink, style)
    _paint_cells(painter, card, shape, style, band)
