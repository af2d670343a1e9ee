"""The pencil that figures are drawn with. It works in pixels, or in a 3D display space seen through a matrix."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..document.model import Document
from ..geometry.clipping import clip_segments
from ..geometry.transforms import IDENTITY, Array, Vec2
from .model import Drawing, Face, Handle, Label, Layer, from_pixel, to_pixels
from .style import Look, Rgba, faded

# The pane's own volume, with a margin so that a wide line does not stop short of the edge. It has no far plane.
PANE_PLANES = np.array([[1, 0, 0, 1.05], [-1, 0, 0, 1.05], [0, 1, 0, 1.05], [0, -1, 0, 1.05], [0, 0, 1, 1]])
_POSITIVE_W = np.array([[0.0, 0.0, 0.0, 1.0]])


class Sketch:
    def __init__(self, size: Vec2, look: Look, pane_from_display: Array = IDENTITY) -> None:
        self.size, self.look, self.style = size, look, look.style
        self.pane_from_display = pane_from_display
        self.drawing = Drawing(size, look, faded(look.style.pane, 0.0 if look.transparent else 1.0))
        # The frustum's (8, 4) corners in display space, as far as it is drawn, in a pane that sees it from outside.
        self.frustum: Array | None = None
        self._ends: list[Array] = []
        self._pens: list[tuple[float, ...]] = []
        # Lines in pixels: the latest, and blocks of those before.
        self._flat: dict[Layer, list[tuple[float, ...]]] = {layer: [] for layer in Layer}
        self._blocks: dict[Layer, list[Array]] = {layer: [] for layer in Layer}

    # In display space, with homogeneous points.

    def pixel(self, point: Array) -> Vec2 | None:
        """Where a point is seen, or None when it is out of the pane."""
        x, y, _, w = (self.pane_from_display @ point).tolist()
        if not (point[3] >= 0 and abs(x) <= w and abs(y) <= w and w > 0):
            return None
        return ((x / w + 1) * self.size[0] / 2, (1 - y / w) * self.size[1] / 2)

    def segments(
        self, ends: Array, colour: Rgba, width: float = 1.0, *, layer: Layer = Layer.AMONG, dash: float = 0.0
    ) -> None:
        """Lines between (N, 2, 4) ends."""
        if colour[3] > 0:
            self._ends.append(ends.reshape(-1, 2, 4))
            self._pens.append((*colour, width, dash, layer))

    def face(self, corners: Array, colour: Rgba, layer: Layer = Layer.AMONG) -> None:
        if colour[3] > 0:
            self.drawing.faces.append(Face(corners @ self.pane_from_display.T, colour, layer))

    # In pixels.

    def stroke(
        self,
        points: Iterable[Vec2],
        colour: Rgba,
        width: float = 1.0,
        *,
        dash: float = 0.0,
        layer: Layer = Layer.ON_TOP,
    ) -> None:
        self._flat[layer] += [(*a, -1.0, *b, -1.0, *colour, width, dash) for a, b in pairwise(points)]

    def strokes(self, ends: Array, colour: Rgba, width: float, layer: Layer) -> None:
        """Many lines at once, between (N, 2, 2) ends."""
        rows = np.full((ends.size // 4, 12), (0, 0, -1, 0, 0, -1, *colour, width, 0), float)
        rows[:, [0, 1, 3, 4]] = ends.reshape(-1, 4)
        self._blocks[layer] += [np.reshape(self._flat[layer], (-1, 12)), rows]
        self._flat[layer] = []

    def outline(self, points: Sequence[Vec2], colour: Rgba, width: float = 1.0, *, dash: float = 0.0) -> None:
        self.stroke([*points, points[0]], colour, width, dash=dash)

    def fill(self, points: Iterable[Vec2], colour: Rgba, layer: Layer = Layer.AMONG) -> None:
        corners = np.array([from_pixel(x, y, -1, self.size) for x, y in points])
        if len(corners) >= 3 and colour[3] > 0:
            self.drawing.faces.append(Face(corners, colour, layer))

    def dot(self, at: Vec2, colour: Rgba, radius: float = 4.0, *, hollow: bool = False) -> None:
        """It has a rim in the pane's colour, so that it shows against anything."""
        self.stroke([at, at], faded(self.style.pane, colour[3]), 2 * radius + 3)
        self.stroke([at, at], colour, 2 * radius)
        if hollow:
            self.stroke([at, at], self.style.pane, 2 * radius - 4)

    def arrow(self, start: Vec2, end: Vec2, colour: Rgba, width: float = 1.6) -> None:
        self.stroke([start, end], colour, width)
        span = math.dist(start, end)
        if span > 3:
            x, y = ((b - a) / span * min(7, span / 2) for a, b in zip(start, end, strict=True))
            barbs = [(end[0] - x + side * y, end[1] - y - side * x) for side in (0.45, -0.45)]
            self.stroke([barbs[0], end, barbs[1]], colour, width)

    def label(
        self,
        at: Vec2 | None,
        text: str,
        colour: Rgba,
        away: Vec2 = (1.0, -1.0),
        *,
        bold: bool = False,
        fixed: bool = False,
    ) -> None:
        inside = at is not None and -1 <= at[0] <= self.size[0] + 1 and -1 <= at[1] <= self.size[1] + 1
        if at is not None and inside and text and self.look.labels and colour[3] > 0.3:
            self.drawing.labels.append(Label(at, text, colour, away, bold, fixed))

    def title(self, title: str, *captions: str) -> None:
        self.label((2, 0), title, self.style.text, (1, 1), bold=True, fixed=True)
        for row, caption in enumerate(captions, 1):
            self.label((2, 18 * row), caption, self.style.muted, (1, 1), fixed=True)

    def handle(
        self, name: str, at: Vec2 | None, colour: Rgba, hint: str, moved_to: Callable[[float, float], Document]
    ) -> None:
        """A ring that can be dragged. An export leaves it out."""
        if at is not None and self.look.live:
            self.dot(at, colour, 7.0 if self.look.highlight == name else 5.0, hollow=True)
            self.drawing.handles[name] = Handle(at, hint, moved_to)

    def finished(self) -> Drawing:
        rows, layers = self._projected_segments()
        for layer, flat in self._flat.items():
            lines = np.concatenate([rows[layers == layer], *self._blocks[layer], *[flat] * bool(flat)])
            if len(lines):
                self.drawing.lines[layer] = lines
        return self.drawing

    def _projected_segments(self) -> tuple[Array, Array]:
        if not self._ends:
            return np.empty((0, 12)), np.empty(0)
        ends = np.concatenate(self._ends, dtype=float)
        pens = np.repeat(np.array(self._pens).reshape(-1, 7), [len(each) for each in self._ends], axis=0)
        # Without the last plane, a line that passes behind the camera's eye would wrap around in the NDC cube.
        ends, kept = clip_segments(ends, np.concatenate([PANE_PLANES @ self.pane_from_display, _POSITIVE_W]))
        clip = ends @ self.pane_from_display.T
        seen = clip[:, :, 3].min(axis=1) > 1e-12 * np.abs(clip).max(axis=(1, 2))
        pens = pens[kept][seen]
        return np.concatenate([to_pixels(clip[seen], self.size).reshape(-1, 6), pens[:, :6]], axis=1), pens[:, 6]


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * step for step in (1, 2, 5, 10) if power * step >= least)


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Vec2]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def pairs(points: Array) -> list[Vec2]:
    return [(x, y) for x, y in points.tolist()]
