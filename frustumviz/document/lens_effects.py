"""What the live camera's lens does to its picture. Points are at distance 1, with x right and y down."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from ..geometry.distortion import PINHOLE, Distortion
from ..geometry.lens_angles import nearest_rays, with_ones
from ..geometry.lens_field import field_of
from ..geometry.transforms import Array, Vec2
from ..text import short
from .pipeline import Pipeline

LensKind = Literal["pinhole", "barrel", "pincushion", "fisheye", "panoramic", "skewed"]
# In focal lengths. The search for a pole ends far beyond it.
_BOUNDLESS = 1e4
_SHARES = np.linspace(0, 1, 17)
_SAMPLES = np.stack(np.meshgrid(np.linspace(0, 1, 33), np.linspace(0, 1, 33)), axis=-1).reshape(-1, 2)


class Shift(NamedTuple):
    pixels: float
    start: Array
    end: Array


def picture_corners(pipeline: Pipeline) -> Array:
    """(2, 2): the top left, and the bottom right."""
    left, right, bottom, top = pipeline.frustum.bounds_at(1)
    return np.array([[left, -top], [right, -bottom]])


def corner_radius(pipeline: Pipeline) -> float:
    """Of the corner that is farthest from the axis."""
    return float(np.hypot(*np.abs(picture_corners(pipeline)).max(axis=0)))


def focal_pixels(pipeline: Pipeline) -> Array:
    first, last = picture_corners(pipeline)
    return np.asarray(pipeline.document.viewport.rectangle[2:] / (last - first))


def greatest_shift(pipeline: Pipeline, instead: Distortion = PINHOLE) -> Shift:
    """How far the lens moves any point of the picture that another lens, with the same K, would take."""
    first, last = map(tuple, picture_corners(pipeline).tolist())
    return _greatest_shift(pipeline.distortion, instead, first, last, tuple(focal_pixels(pipeline).tolist()))


@lru_cache(maxsize=4)
def _greatest_shift(lens: Distortion, instead: Distortion, first: Vec2, last: Vec2, focal: Vec2) -> Shift:
    """The grid and the words under it both ask, in each frame."""
    starts = first + _SAMPLES * np.subtract(last, first)
    ends = lens.project(instead.unproject(starts) if instead.bends else with_ones(starts))
    gaps = np.nan_to_num(np.hypot(*((ends - starts) * focal).T))
    worst = int(gaps.argmax())
    return Shift(float(gaps[worst]), starts[worst], np.where(np.isnan(ends[worst]), starts[worst], ends[worst]))


def pixels_text(pixels: float) -> str:
    return f"{pixels:,.0f}" if 10 <= pixels < 1e7 else short(round(pixels, 6), 2)


@lru_cache(maxsize=8)
def image_radius(lens: Distortion) -> float:
    """Where the last ray lands that has an image."""
    return float(np.nan_to_num(lens.radius(lens.widest_angle * (1 - 1e-12)), nan=math.inf, posinf=math.inf))


def turns_back(lens: Distortion) -> bool:
    """Whether its last ray is at a fold, and not at a pole, where the radius grows without bound."""
    return lens.folds and image_radius(lens) < _BOUNDLESS


def folds_in_picture(pipeline: Pipeline) -> bool:
    return pipeline.distortion.folds and image_radius(pipeline.distortion) < corner_radius(pipeline)


def lens_kind(pipeline: Pipeline) -> LensKind:
    lens = pipeline.distortion
    if not lens.bends:
        return "pinhole"
    if lens.row.family != "perspective":
        return "fisheye" if lens.row.family == "fisheye" else "panoramic"
    angles = _SHARES * min(math.atan(corner_radius(pipeline)), lens.widest_angle)
    outwards = lens.radius(angles) - np.tan(angles)
    most = outwards[np.fmax(np.abs(outwards), 0).argmax()]
    return "barrel" if most < 0 else "pincushion" if most > 0 else "skewed"


def angles_of_view(pipeline: Pipeline) -> Vec2:
    """Across and up, in degrees, along the lines through the principal point. They may pass 180."""
    lens = pipeline.distortion
    if not lens.bends:
        return pipeline.frustum.fov_deg()
    return field_of(lens, pipeline.frustum.bounds_at(1)).angles


def diagonal_angle(pipeline: Pipeline) -> float | None:
    """From the bottom left to the top right, in degrees. A panorama has none."""
    lens = pipeline.distortion
    if not lens.bends:
        return pipeline.frustum.diagonal_fov_deg()
    if lens.row.family == "panorama":
        return None
    (left, top), (right, bottom) = picture_corners(pipeline)
    first, last = nearest_rays(lens, [(left, bottom), (right, top)])
    between = math.degrees(math.atan2(np.linalg.norm(np.cross(first, last)), first @ last))
    # Past a half turn, the picture runs the long way round.
    opposite = left * right + top * bottom < 0
    return 360 - between if opposite and first[2] + last[2] < 0 else between


def word_on_p(pipeline: Pipeline) -> str:
    """What P is to a lens that bends, as a sentence. Empty for a pinhole."""
    if not pipeline.distortion.bends:
        return ""
    if pipeline.distortion.row.family == "panorama":
        return "P does not describe this camera: no matrix makes a panorama."
    return "P describes only the pinhole part of this lens."
