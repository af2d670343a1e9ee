"""The canonical volume, outcodes, and Cohen-Sutherland clipping. All of it happens before the divide."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from .conventions import Convention
from .transforms import Array

# Bits 5 to 0 of an outcode. They name physical sides, so they are the same in every convention.
SIDES = ("above", "below", "right", "left", "near", "far")
# Each side's corners, as indices into `ClipVolume.corners`.
SIDE_CORNERS = ((3, 2, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (0, 3, 7, 4), (0, 1, 2, 3), (4, 5, 6, 7))


@dataclass(frozen=True)
class ClipVolume:
    """A convention's canonical volume, with its depth running forwards or reversed."""

    convention: Convention
    reversed_z: bool = False

    @property
    def z_near(self) -> float:
        return 1.0 if self.reversed_z else float(self.convention.depth_min)

    @property
    def z_far(self) -> float:
        return float(self.convention.depth_min) if self.reversed_z else 1.0

    def opengl_from_clip(self) -> Array:
        """The fixed adapter to OpenGL's clip space: y up, near at -1 and far at +1."""
        span = self.z_far - self.z_near
        return np.array(
            [
                [1, 0, 0, 0],
                [0, self.convention.ndc_y, 0, 0],
                [0, 0, 2 / span, -(self.z_far + self.z_near) / span],
                [0, 0, 0, 1],
            ],
            dtype=float,
        )

    def planes(self) -> Array:
        """(6, 4), in the order of `SIDES`. A clip-space point is inside where `plane @ point >= 0`."""
        y, z = self.convention.ndc_y, -1 if self.reversed_z else 1
        return np.array(
            [
                [0, -y, 0, 1],
                [0, y, 0, 1],
                [-1, 0, 0, 1],
                [1, 0, 0, 1],
                [0, 0, z, -z * self.z_near],
                [0, 0, -z, z * self.z_far],
            ],
            dtype=float,
        )

    def corners(self) -> Array:
        """(8, 3) in NDC: the near face and then the far face, each anticlockwise from the picture's bottom left."""
        y = self.convention.ndc_y
        face = ((-1, -y), (1, -y), (1, y), (-1, y))
        return np.array([(*corner, z) for z in (self.z_near, self.z_far) for corner in face], dtype=float)


class Planes(NamedTuple):
    """The six clip planes carried back to world space, each with a bound on its rounding error."""

    equations: Array
    error: Array

    @classmethod
    def of(cls, volume: ClipVolume, clip_from_view: Array, view_from_world: Array) -> "Planes":
        planes = volume.planes()
        size = np.abs(planes) @ np.abs(clip_from_view) @ np.abs(view_from_world)
        return cls(planes @ clip_from_view @ view_from_world, 4 * np.finfo(float).eps * size)

    def margins(self, point_world: Array) -> Array:
        """How far inside each plane a homogeneous point is. A point on a plane, to within rounding, gives 0."""
        margins = self.equations @ point_world
        return np.where(np.abs(margins) <= self.error @ np.abs(point_world), 0.0, margins)

    def outcode(self, point_world: Array) -> str:
        return _bits(self.margins(point_world))


def _bits(margins: Array) -> str:
    return "".join("1" if margin < 0 else "0" for margin in margins.tolist())


class ClipStep(NamedTuple):
    """One round of Cohen-Sutherland: the two ends (2, 4), their outcodes, and what is done about them."""

    ends: Array
    outcodes: tuple[str, str]
    verdict: Literal["accept", "reject", "cut"]
    # The plane that cuts or rejects, as an index into SIDES, and the end that a cut moves.
    side: int | None = None
    end: int | None = None


def cohen_sutherland(ends_world: Array, planes: Planes) -> list[ClipStep]:
    """Every round for a segment with homogeneous ends (2, 4). The last accepts or rejects; there are at most seven."""
    ends = ends_world.copy()
    margins = np.array([planes.margins(end) for end in ends])
    steps: list[ClipStep] = []
    while True:
        codes = (_bits(margins[0]), _bits(margins[1]))
        outside = margins < 0
        shared = outside[0] & outside[1]
        if not outside.any():
            return [*steps, ClipStep(ends, codes, "accept")]
        if shared.any():
            return [*steps, ClipStep(ends, codes, "reject", int(shared.argmax()))]
        end = 0 if outside[0].any() else 1
        side = int(outside[end].argmax())
        steps.append(ClipStep(ends.copy(), codes, "cut", side, end))
        share = margins[end, side] / (margins[end, side] - margins[1 - end, side])
        # Blending the margins, instead of testing the new end afresh, means that no plane can cut twice.
        ends[end] = (1 - share) * ends[end] + share * ends[1 - end]
        margins[end] = (1 - share) * margins[end] + share * margins[1 - end]
        margins[end, side] = 0.0


def clip_polygon(corners: Array, planes: Array) -> Array:
    """Sutherland-Hodgman. Rows of `corners` may carry attributes after the columns that the planes test."""
    for plane in planes:
        margins = corners[:, : len(plane)] @ plane
        if (margins >= 0).all():
            continue
        kept = []
        for index, margin in enumerate(margins):
            previous = margins[index - 1]
            if (margin >= 0) != (previous >= 0):
                share = previous / (previous - margin)
                kept.append(corners[index - 1] + share * (corners[index] - corners[index - 1]))
            if margin >= 0:
                kept.append(corners[index])
        corners = np.array(kept).reshape(-1, corners.shape[1])
    return corners


def clip_segments(ends: Array, planes: Array) -> tuple[Array, np.ndarray]:
    """Cut many segments (N, 2, 4) at once. Returns the parts inside, and which segments have one."""
    # With the planes first, numpy compares them many times faster.
    start, stop = planes @ ends[:, 0].T, planes @ ends[:, 1].T
    kept = ((start >= 0) | (stop >= 0)).all(axis=0)
    change = start - stop
    crossing = start / np.where(change == 0, 1.0, change)
    enter = np.where(start < 0, crossing, 0.0).max(axis=0)
    leave = np.where(stop < 0, crossing, 1.0).min(axis=0)
    kept &= enter <= leave
    shares, ends = np.array([enter, leave]).T[kept, :, None], ends[kept]
    return (1 - shares) * ends[:, :1] + shares * ends[:, 1:], kept
