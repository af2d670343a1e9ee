"""The pencil for a picture taken through a lens that bends. Its display space is the lens's own axes."""

import math

import numpy as np

from ..geometry.clipping import clip_segments
from ..geometry.sight import Sight
from ..geometry.transforms import Array, Vec2
from .model import PANE_SIDES, Face, Layer, to_pixels
from .sketch import Sketch
from .style import Look, Rgba

# How many pieces make a line that crosses the whole picture, and the most that all lines of one pen are cut into.
_PIECES, _MOST_PIECES = 96, 40_000
_FACE_STEPS = 12


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


class LensSketch(Sketch):
    """Whatever is drawn in display space lands where the lens puts it, with straight lines curved."""

    def __init__(self, size: Vec2, look: Look, sight: Sight, pane_from_picture: Array) -> None:
        super().__init__(size, look, pane_from_picture)
        self.sight = sight

    def _in_picture(self, rays: Array) -> Array:
        """(..., 4), as `pane_from_display` takes them. NaN where there is no image."""
        places = self.sight.field.places(rays[..., :3])
        return np.concatenate([places, np.broadcast_to((0.0, 1.0), places.shape)], axis=-1)

    def pixel(self, point: Array) -> Vec2 | None:
        return super().pixel(self._in_picture(point)) if point[3] >= 0 else None

    def segments(
        self, ends: Array, colour: Rgba, width: float = 1.0, *, layer: Layer = Layer.AMONG, dash: float = 0.0
    ) -> None:
        ends = clip_segments(ends.reshape(-1, 2, 4), self.sight.planes[:5] @ self.sight.world_from_lens)[0]
        if not len(ends):
            return
        pieces = self._in_picture(self._arcs(_unit(ends[:, 0, :3]), _unit(ends[:, 1, :3]), 4 if dash else 1))
        # A piece that leaps has crossed a panorama's seam, or passed straight behind a fisheye.
        pieces = pieces[np.abs(pieces[:, 1] - pieces[:, 0]).max(axis=1) < 0.5]
        pieces = clip_segments(pieces, PANE_SIDES)[0]
        if dash:
            seen = to_pixels(pieces @ self.pane_from_display.T, self.size)
            lengths = np.linalg.norm(seen[:, 1] - seen[:, 0], axis=1)
            pieces = pieces[(np.cumsum(lengths) - lengths / 2) % (2 * dash) < max(1.1 * dash - width, 0.4 * dash)]
        super().segments(pieces, colour, width, layer=layer)

    def _arcs(self, starts: Array, ends: Array, fineness: int) -> Array:
        """(N, 2, 3): short pieces of the great circles between these directions."""
        cosines = (starts * ends).sum(axis=1, keepdims=True)
        across = ends - cosines * starts
        angles = np.arctan2(np.linalg.norm(across, axis=1), cosines[:, 0])
        breadth = min(float(np.ptp(self.sight.field.box, axis=0).max()), math.pi)
        step = max(breadth / (_PIECES * fineness), float(angles.sum()) / _MOST_PIECES)
        counts = np.maximum(np.ceil(angles / step), 1).astype(int)
        line = np.repeat(np.arange(len(counts)), counts)
        index = np.arange(len(line)) - (np.cumsum(counts) - counts)[line]
        turns = ((index[:, None] + (0, 1)) * (angles / counts)[line, None])[..., None]
        return np.asarray(np.cos(turns) * starts[line, None] + np.sin(turns) * _unit(across)[line, None])

    def face(self, corners: Array, colour: Rgba, layer: Layer = Layer.AMONG) -> None:
        steps = [(a, b) for a in range(_FACE_STEPS) for b in range(_FACE_STEPS - a)]
        small = [((a, b), (a + 1, b), (a, b + 1)) for a, b in steps]
        small += [((a + 1, b), (a + 1, b + 1), (a, b + 1)) for a, b in steps if a + b < _FACE_STEPS - 1]
        rays = _unit(corners[:, :3])
        for last in range(2, len(rays)):
            pieces = self._in_picture(rays[0] + np.array(small) / _FACE_STEPS @ (rays[last - 1 : last + 1] - rays[0]))
            pieces = pieces[np.ptp(pieces, axis=1).max(axis=1) < 1].clip(-1, 1)
            self.drawing.faces += [Face(piece, colour, layer) for piece in pieces @ self.pane_from_display.T]
