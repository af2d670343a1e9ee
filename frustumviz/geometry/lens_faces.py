"""A bent picture as a mesh, and the pinhole views, or *faces*, that are stretched over it."""

import math
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .lens_field import LensField
from .transforms import Array

# Each face's right, down and forward, in the lens's axes.
_CUBE = np.array(
    [
        [(1, 0, 0), (0, 1, 0), (0, 0, 1)],
        [(0, 0, -1), (0, 1, 0), (1, 0, 0)],
        [(0, 0, 1), (0, 1, 0), (-1, 0, 0)],
        [(1, 0, 0), (0, 0, -1), (0, 1, 0)],
        [(1, 0, 0), (0, 0, 1), (0, -1, 0)],
        [(-1, 0, 0), (0, 1, 0), (0, 0, -1)],
    ],
    dtype=float,
)
_SQUARE = np.array([[-1.0, -1.0], [1.0, 1.0]])
# Sides are rounded up to a step, so that a face's buffer is seldom made anew.
_SIDE_STEP, _LONGEST_SIDE, _SPARE_PIXELS = 32, 4096, 2
# In pixels, how far a straight piece of the mesh may be from where the lens puts it; and cells along the chart's side.
_MOST_SAG, _CELLS = 0.4, 128
# The same during a drag, when each frame may have a lens of its own.
_MOST_ROUGH_SAG, _ROUGH_CELLS = 1.5, 32
# A face then has this share of the density, and changes in steps, so that it serves for many frames: at least so many
# along its side, and so many to a doubling of its density.
_ROUGH_SHARE, _ROUGH_EXTENTS, _ROUGH_DENSITIES = 0.8, 6, 3


class LensFace(NamedTuple):
    """Its matrices take homogeneous points in the lens's axes."""

    # To clip space, with no depth.
    clip_from_lens: Array
    # (4, 4): the planes that part it from its neighbours.
    sides: Array
    # Its least w at a distance of 1.
    least_w: float
    size: tuple[int, int]
    # (N, 3): the triangles that show it, as indices into the table.
    triangles: NDArray[np.uint32]


class LensTable:
    """A field at the corners of its chart's cells, in rows. Get one from `table_of`."""

    def __init__(self, field: LensField, *, rough: bool) -> None:
        self.field, self.rough = field, rough
        self.most_sag, self.cells = (_MOST_ROUGH_SAG, _ROUGH_CELLS) if rough else (_MOST_SAG, _CELLS)
        rays = field.unrolled(
            np.stack(np.meshgrid(*np.linspace(field.box[0], field.box[1], self.cells + 1).T), axis=-1)
        )
        held = field.held(rays)
        self.rays, self.places = held / held[..., 2:] if field.chart == "plane" else held, field.places(held)
        self.margins: Array = reduce(np.minimum, np.moveaxis(field.margins_at(rays, self.places), -1, 0))


@lru_cache(maxsize=16)
def table_of(field: LensField, *, rough: bool) -> LensTable:
    return LensTable(field, rough=rough)


def _areas(x: Array, y: Array) -> Array:
    return np.asarray((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]))


@lru_cache(maxsize=8)
def _triangles(cells: int, stride: int) -> NDArray[np.intp]:
    """(3, N). With corners first, numpy compares them many times faster."""
    steps, row = np.arange(0, cells, stride), stride * (cells + 1)
    firsts = (steps[:, None] * (cells + 1) + steps).ravel()
    return np.hstack([firsts + np.array(each)[:, None] for each in ((0, stride, row), (stride, row + stride, row))])


def _stride(table: LensTable, half_size: Array) -> int:
    """The coarsest mesh that is true to the lens at this many pixels. A cell must be small beside a face."""
    stride = table.cells // (8 if table.field.chart == "plane" else 16)
    while stride > 1:
        # The middles of the cells' diagonals.
        ends = (slice(None, -stride, stride), slice(stride, None, stride))
        place = (table.places[ends] + table.places[ends[::-1]]) / 2
        if table.field.chart == "plane":
            true_place = table.places[stride // 2 :: stride, stride // 2 :: stride]
        else:
            true_place = table.field.places(table.rays[ends] + table.rays[ends[::-1]])
        sag = (np.abs(true_place - place) * half_size)[(np.abs(place) < 1).all(axis=-1)]
        if sag.size and not (sag > table.most_sag).any():
            break
        stride //= 2
    return stride


def _face(
    table: LensTable, turn: Array, triangles: NDArray[np.intp], rays: Array, pixel_areas: Array
) -> LensFace | None:
    """`rays` is (axes, corners, triangles)."""
    field = table.field
    (left, top), (right, bottom) = box = field.box if field.chart == "plane" else _SQUARE
    sides = np.array([(1, 0, -left), (-1, 0, right), (0, 1, -top), (0, -1, bottom)]) @ turn
    inside = (np.concatenate([sides, turn[2:]]) @ rays.reshape(3, -1) > 0).reshape(5, 3, -1)
    shown = np.flatnonzero(inside[:4].any(axis=1).all(axis=0) & inside[4].all(axis=0))
    if not len(shown):
        return None
    turned = (turn @ rays.take(shown, axis=2).reshape(3, -1)).reshape(3, 3, -1)
    flat = turned[:2] / turned[2]
    stretches = np.sort(pixel_areas[shown] / np.maximum(np.abs(_areas(*flat)), 1e-300))
    # Not the greatest, which at a panorama's pole has no bound.
    density = math.sqrt(stretches[len(shown) * 4 // 5])
    low, high = np.maximum(flat.min(axis=(1, 2)), box[0]), np.minimum(flat.max(axis=(1, 2)), box[1])
    if table.rough:
        step = 2.0 ** math.floor(math.log2(max(float((high - low).max()), 1e-12) / _ROUGH_EXTENTS))
        low, high = np.floor(low / step) * step, np.ceil(high / step) * step
        density = 2 ** (round(_ROUGH_DENSITIES * math.log2(_ROUGH_SHARE * density)) / _ROUGH_DENSITIES)
        box = np.array([np.minimum(low, box[0]), np.maximum(high, box[1])])
    size = (np.ceil((high - low) * density / _SIDE_STEP) * _SIDE_STEP).clip(_SIDE_STEP, _LONGEST_SIDE)
    (x, y), (across, down) = (low + high) / 2, (2 - 4 * _SPARE_PIXELS / size) / np.maximum(high - low, 1e-12)
    matrices = np.zeros((2, 4, 4))
    matrices[..., :3] = np.array([(across, 0, -across * x), (0, down, -down * y), (0, 0, 0), (0, 0, 1)]) @ turn, sides
    least_w, indices = 0.9 / math.hypot(1, *np.abs(box).max(axis=0)), triangles.T[shown].astype(np.uint32, order="C")
    return LensFace(matrices[0], matrices[1], least_w, (int(size[0]), int(size[1])), indices)


@lru_cache(maxsize=16)
def faces_of(table: LensTable, window: tuple[float, ...], half_size: tuple[float, ...]) -> list[LensFace]:
    """For the places from (left, bottom) to (right, top) in `window`, where one unit is `half_size` pixels."""
    field, triangles = table.field, _triangles(table.cells, _stride(table, np.array(half_size)))
    x, y = table.places.reshape(-1, 2).T.take(triangles, axis=1)
    areas, (left, bottom, right, top) = _areas(x, y) * (field.winding * math.prod(half_size)), window
    # One that is turned over lies beyond a fold.
    kept = (areas > 0) & np.array([x > left, x < right, y > bottom, y < top]).any(axis=1).all(axis=0)
    if not kept.any():
        return []
    triangles, areas = triangles[:, kept], areas[kept]
    rays = table.rays.reshape(-1, 3).T.take(triangles, axis=1)
    faces = (_face(table, turn, triangles, rays, areas) for turn in _CUBE[: 1 if field.chart == "plane" else 6])
    return [each for each in faces if each is not None]
