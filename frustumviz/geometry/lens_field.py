"""The directions that land in a picture through a lens that bends. Axes are right, down and forward.

A *place* is a point of the picture, from (-1, -1) at its bottom left to (1, 1) at its top right.
"""

import math
from functools import cache, cached_property, lru_cache
from typing import Literal

import numpy as np

from .distortion import Distortion
from .lens_angles import angles_off_axis, nearest_rays, rays_towards, with_ones
from .projection import Bounds
from .transforms import Array, Vec2, read_only

# How directions are laid flat: X/Z and Y/Z; the angle from the axis, towards (X, Y); or longitude and latitude.
Chart = Literal["plane", "polar", "globe"]

RIM_SIDE = 32
_CORNERS = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])
# One pinhole view will do while it is no more than this many times as wide as the picture.
_MOST_STRETCH = 1.6
# A panorama that closes on itself has no side there.
_NO_SIDE = 1e3


class LensField:
    """Get one from `field_of`. `bounds` are the picture's left, right, bottom and top, in focal lengths."""

    def __init__(self, distortion: Distortion, bounds: Bounds) -> None:
        self.distortion, self.panorama = distortion, distortion.row.family == "panorama"
        left, right, bottom, top = bounds
        # Where the lines through the principal point leave the picture.
        self._cross = np.array([(left, 0), (right, 0), (0, -top), (0, -bottom)], dtype=float)
        self._centre = np.array([right + left, -top - bottom]) / 2
        self._half = np.array([right - left, bottom - top]) / 2
        self._equal_area = distortion.model == "EQUAL_AREA"
        self._span = np.array([math.pi, 1.0 if self._equal_area else math.pi / 2])
        self._last_angle = distortion.widest_angle * (1 - 1e-9)

    def places(self, rays: Array) -> Array:
        """(..., 3) directions of any length to (..., 2) places. NaN where there is no image."""
        return np.asarray((self.distortion.project(rays) - self._centre) / self._half)

    def _points(self, places: Array) -> Array:
        return np.asarray(places * self._half + self._centre)

    def rays(self, places: Array) -> Array:
        """(..., 2) places to (..., 3) directions of length 1. NaN where no ray lands."""
        return self.distortion.unproject(self._points(places))

    def nearest_rays(self, places: Array) -> Array:
        """As `rays`, but a place where none lands gets the last ray on the way to it."""
        return self._filled(places, self.rays(places))

    def _filled(self, places: Array, rays: Array) -> Array:
        if not (self.panorama or np.isnan(rays).any()):
            return rays
        points = self._points(places)
        plain = np.stack([points[..., 0] - self.distortion.skew * points[..., 1], points[..., 1]], axis=-1)
        if self.panorama:
            inside = self._span * (1 - 1e-9)
            return Distortion(self.distortion.model).unproject(plain.clip(-inside, inside))
        return np.where(np.isnan(rays), rays_towards(plain, self._last_angle), rays)

    def rim_of(self, per_side: int) -> Array:
        """The outermost rays, anticlockwise from the picture's bottom left corner."""
        return self.nearest_rays(_border(per_side))

    @cached_property
    def _outer_rays(self) -> Array:
        """Of the cross's four ends, and then of the border. A drag wants both, and one solve takes half as long."""
        return self.distortion.unproject(np.concatenate([self._cross, self._points(_border(RIM_SIDE))]))

    @cached_property
    def rim(self) -> Array:
        return read_only(self._filled(_border(RIM_SIDE), self._outer_rays[4:]))

    @cached_property
    def angles(self) -> Vec2:
        """Across and up, in degrees, along the lines through the principal point. They may pass 180."""
        if self.panorama:
            across, down = self._cross[:2, 0], self._cross[2:, 1].clip(-self._span[1], self._span[1])
            turns = [*across.clip(-math.pi, math.pi), *(np.arcsin(down) if self._equal_area else down)]
        else:
            rays = nearest_rays(self.distortion, self._cross, self._outer_rays[:4]).tolist()
            turns = [math.atan2(ray[index // 2], ray[2]) for index, ray in enumerate(rays)]
        return (math.degrees(abs(turns[1] - turns[0])), math.degrees(abs(turns[3] - turns[2])))

    @cached_property
    def lit_outline(self) -> Array | None:
        """The places around the part of the picture where rays land. None when they land everywhere."""
        landed = not np.isnan(self._outer_rays[4:]).any()
        if landed or (np.abs(self.places(self.rim)).max(axis=1) > 1 - 1e-6).all():
            return None
        edge = self.rim if self.panorama else rays_towards(_circle(256), self._last_angle)
        return np.nan_to_num(self.places(edge)).clip(-1, 1)

    @cached_property
    def widest(self) -> float:
        """The greatest angle from the axis that is in the picture."""
        return float(angles_off_axis(self.rim).max())

    @cached_property
    def limit(self) -> float:
        """An angle a little beyond `widest`, up to which every ray has an image."""
        return math.pi if self.panorama else self.widest + min(0.2, (self._last_angle - self.widest) / 2)

    @cached_property
    def chart(self) -> Chart:
        if self.panorama:
            return "globe"
        narrow = self.widest < 1.55 and math.tan(self.widest) <= _MOST_STRETCH * self.distortion.radius(self.widest)
        return "plane" if narrow else "polar"

    @cached_property
    def box(self) -> Array:
        """(2, 2): the chart's lowest and highest corners, with a little to spare around the picture."""
        x, y, z = self.rim.T
        if self.chart == "globe":
            flat = np.column_stack([np.arctan2(x, z), np.arctan2(y, np.hypot(x, z))])
        elif self.chart == "polar":
            flat = self.rim[:, :2] * (angles_off_axis(self.rim) / np.maximum(np.hypot(x, y), 1e-300))[:, None]
        else:
            flat = self.rim[:, :2] / z[:, None]
        spare = np.maximum(0.02 * np.ptp(flat, axis=0), 1e-9)
        box = np.array([flat.min(axis=0) - spare, flat.max(axis=0) + spare])
        return box.clip((-math.pi, -math.pi / 2), (math.pi, math.pi / 2)) if self.panorama else box

    @cached_property
    def sides(self) -> Array:
        """(2, 2): the lowest and highest places that are seen."""
        sides = np.array([[-1.0, -1.0], [1.0, 1.0]])
        closed = self.panorama & (np.abs(self._half) - np.abs(self._centre) >= self._span * (1 - 1e-6))
        return np.asarray(sides * np.where(closed, _NO_SIDE, 1.0))

    @property
    def all_round(self) -> bool:
        """Whether it sees every direction."""
        return bool((self.sides[1] > 1).all())

    def held(self, rays: Array) -> Array:
        """Those beyond `limit` are turned back to it, so that all have a place."""
        if self.panorama or not (beyond := angles_off_axis(rays) > self.limit).any():
            return rays
        return np.where(beyond[..., None], rays_towards(rays, self.limit), rays)

    def holds(self, rays: Array) -> np.ndarray:
        """Whether each lands in the picture."""
        (left, bottom), (right, top) = self.sides.tolist()
        places = self.places(rays)
        x, y = places[..., 0], places[..., 1]
        return np.asarray((x >= left) & (x <= right) & (y >= bottom) & (y <= top))

    def margins(self, rays: Array) -> Array:
        """(..., 5): roughly the angle by which a ray is inside each side, and inside the lens's last ray."""
        return self.margins_at(rays, self.places(self.held(rays)))

    def margins_at(self, rays: Array, places: Array) -> Array:
        """The same, where the `held` rays' places are already known."""
        places = np.nan_to_num(places, nan=2 * _NO_SIDE)
        scale = np.minimum(np.abs(self._half), 1.0)
        inside_lens = self.limit + self.panorama - angles_off_axis(rays)[..., None]
        return np.concatenate([(places - self.sides[0]) * scale, (self.sides[1] - places) * scale, inside_lens], -1)

    def unrolled(self, flat: Array) -> Array:
        """(..., 2) points of the chart to directions. A plane's have Z = 1, and the others length 1."""
        a, b = flat[..., 0], flat[..., 1]
        if self.chart == "globe":
            return np.stack([np.cos(b) * np.sin(a), np.sin(b), np.cos(b) * np.cos(a)], axis=-1)
        if self.chart == "polar":
            # The chart's corners must not come round again from the other side.
            return rays_towards(flat, np.minimum(np.hypot(a, b), math.pi))
        return with_ones(flat)

    @property
    def winding(self) -> float:
        """-1 if places are the chart's mirror image."""
        return math.copysign(1, self._half.prod())


@cache
def _border(per_side: int) -> Array:
    shares = np.arange(per_side)[:, None] / per_side
    return read_only((_CORNERS[:, None] + shares * (np.roll(_CORNERS, -1, axis=0) - _CORNERS)[:, None]).reshape(-1, 2))


def _circle(count: int) -> Array:
    turns = np.arange(count) * (2 * math.pi / count)
    return np.column_stack([np.cos(turns), -np.sin(turns)])


@lru_cache(maxsize=64)
def field_of(distortion: Distortion, bounds: Bounds) -> LensField:
    return LensField(distortion, bounds)
