"""Faces of any number of corners as triangles that cover the same shape."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...geometry.transforms import Array
from ..guards import check_count
from ..left_out import LeftOut

_CORNERS_AT_ONCE = 1 << 18


def _clipped(corners: Array, normal: Array) -> NDArray[Any]:
    """One polygon's triangles by ear clipping, turning as it does. Those that it does not need have no area."""
    from mapbox_earcut import triangulate_float64

    flat = np.ascontiguousarray(np.delete(corners, np.abs(normal).argmax(), axis=1))
    found = triangulate_float64(flat, np.array([len(flat)], np.uint32)).reshape(-1, 3)[: len(flat) - 2]
    a, b, c = corners[found].transpose(1, 0, 2)
    triangles = np.zeros((len(flat) - 2, 3), int)
    triangles[: len(found)] = found if np.cross(b - a, c - a).sum(axis=0) @ normal >= 0 else found[:, ::-1]
    return triangles


def _of_alike(vertices: Array, polygons: NDArray[Any]) -> NDArray[Any]:
    """(N, corners) polygons as (N, corners - 2, 3) triangles. A fan will do wherever none of it faces backwards."""
    second = np.arange(1, polygons.shape[1] - 1)
    triangles = polygons[:, np.column_stack([0 * second, second, second + 1])]
    spokes = vertices[polygons]
    spokes -= spokes[:, :1].copy()
    areas = np.cross(spokes[:, 1:-1], spokes[:, 2:])
    normals = areas.sum(axis=1)
    facing = np.einsum("nkj,nj->nk", areas, normals)
    folded = np.flatnonzero((facing.min(axis=1) < -1e-9 * facing.sum(axis=1)) & np.isfinite(facing).all(axis=1))
    if polygons.shape[1] == 4:
        triangles[folded] = polygons[folded][:, [[1, 2, 3], [1, 3, 0]]]
    else:
        for row in folded:
            triangles[row] = polygons[row, _clipped(spokes[row], normals[row])]
    # Without one corner the rest has no known shape. Given that corner, every triangle is later left out with it.
    lost = np.flatnonzero(~np.isfinite(facing).all(axis=1))
    missing = np.isfinite(vertices[polygons[lost]]).all(axis=2).argmin(axis=1)
    triangles[lost, :, 0] = polygons[lost, missing][:, None]
    return triangles


def triangulated(vertices: Array, corners: NDArray[Any], sizes: NDArray[Any]) -> NDArray[Any]:
    """From all the corners in a row, and how many each polygon has. One of n corners gives n - 2 triangles."""
    if len(corners) == 3 * len(sizes):
        return corners.reshape(-1, 3)
    check_count(len(corners) - 2 * len(sizes), "triangles")
    starts = np.cumsum(sizes) - sizes
    triangles = np.empty((len(corners) - 2 * len(sizes), 3), corners.dtype)
    for size in np.unique(sizes).tolist():
        alike, step = np.flatnonzero(sizes == size), max(_CORNERS_AT_ONCE // size, 1)
        for first in range(0, len(alike), step):
            rows = alike[first : first + step]
            polygons = corners[starts[rows, None] + np.arange(size)]
            places = (starts[rows] - 2 * rows)[:, None] + np.arange(size - 2)
            triangles[places] = polygons[:, None] if size == 3 else _of_alike(vertices, polygons)
    return triangles


def sound_faces(corners: NDArray[Any], sizes: NDArray[Any], vertices: int, bad: LeftOut) -> NDArray[np.bool_] | None:
    """Which faces have three or more corners that all exist. None when all do."""
    if not len(sizes) or (sizes.min() >= 3 and corners.min() >= 0 and corners.max() < vertices):
        return None
    sound, strays = sizes >= 3, np.flatnonzero(~((corners >= 0) & (corners < vertices)))
    sound[np.searchsorted(np.cumsum(sizes), strays, side="right")] = False
    cause = "a face has fewer than three corners"
    if len(strays):
        cause = f"a face uses vertex {corners[strays[0]]}, counting from 0, of only {vertices:,}"
    bad.add(InputError(cause), int((~sound).sum()))
    return sound
