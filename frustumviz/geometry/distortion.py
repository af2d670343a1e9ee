"""Through a lens that bends, both ways. Axes are right, down and forward.

A lens takes a ray to a point (x', y'), whose pixel is (fx x' + cx, fy y' + cy). For a pinhole it is (X/Z, Y/Z).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from .lens_models import LENS_MODELS, LensModel, Terms
from .transforms import Array, Value

_RADIAL, _DIVISOR = ("k1", "k2", "k3", "k4", "k5", "k6"), ("d1", "d2", "d3")
_UNSYMMETRIC = ("p1", "p2", "s1", "s2", "s3", "s4", "tx", "ty")
_LARGEST_TERM = 1e12
# Short of a right angle by enough to keep its tangent positive.
_RIGHT_ANGLE = math.pi / 2 - 1e-9
_NEWTON_STEPS = 20


class Distortion(Value, frozen=True):
    """A row of `LENS_MODELS`, and its numbers in that row's order."""

    model: str = "PINHOLE"
    terms: tuple[float, ...] = ()
    # K[0][1] / fx, as in OpenCV's fisheye model.
    skew: float = 0.0

    @classmethod
    def from_opencv(cls, coefficients: Sequence[float], *, fisheye: bool = False, skew: float = 0.0) -> "Distortion":
        """From k1 k2 p1 p2 k3 k4 k5 k6 s1 s2 s3 s4 τx τy, or a fisheye's k1 k2 k3 k4. Those left off are zero."""
        terms = [float(each) for each in coefficients]
        while terms and terms[-1] == 0:
            terms.pop()
        for name in ("OPENCV_FISHEYE",) if fisheye else ("PINHOLE", "OPENCV", "FULL_OPENCV", "OPENCV_TILTED"):
            if (spare := len(LENS_MODELS[name].terms) - len(terms)) >= 0:
                return cls(name, (*terms, *[0.0] * spare), skew)
        kind = "a fisheye has 4" if fisheye else "OpenCV has at most 14"
        raise InputError(f"there are {len(coefficients)} distortion coefficients, and {kind}")

    def plainest(self) -> "Distortion":
        """One of nerfstudio's models as OpenCV's, where that has all the terms that it uses."""
        if self.model in ("NERFSTUDIO", "NERFSTUDIO_FISHEYE"):
            k1, k2, k3, k4, p1, p2 = self.terms
            if self.model == "NERFSTUDIO" and not k4:
                return self.from_opencv((k1, k2, p1, p2, k3), skew=self.skew)
            if self.model == "NERFSTUDIO_FISHEYE" and not (p1 or p2):
                return self.from_opencv((k1, k2, k3, k4), fisheye=True, skew=self.skew)
        return self

    def check(self) -> None:
        if self.model not in LENS_MODELS:
            raise InputError(f"there is no lens model {self.model[:40]!r}; choose from {', '.join(LENS_MODELS)}")
        if len(self.terms) != len(self.row.terms):
            raise InputError(f"{self.model} takes {len(self.row.terms)} distortion terms, not {len(self.terms)}")
        if not all(abs(each) <= _LARGEST_TERM for each in (*self.terms, self.skew)):
            raise InputError("a distortion term must be finite and within ±1e12")

    @property
    def row(self) -> LensModel:
        return LENS_MODELS[self.model]

    @property
    def named(self) -> Terms:
        """By the names that all models share. One that this model lacks is zero."""
        return defaultdict(float, zip(self.row.terms, self.terms, strict=True))

    @property
    def bends(self) -> bool:
        """Whether its picture differs from the pinhole's."""
        return self.row.family != "perspective" or any(self.terms) or self.skew != 0

    @property
    def widest_angle(self) -> float:
        """From the axis, in radians. No ray beyond it has an image."""
        return _widest_angle(self)

    @property
    def folds(self) -> bool:
        """Whether the model ends before its family does, by turning back or at a pole."""
        return self.widest_angle < _family_limit(self.row) - 1e-6

    def radius(self, angles: ArrayLike) -> Array:
        """How far from the centre a ray at each angle lands, by the symmetric terms alone. It goes on past a fold."""
        with np.errstate(all="ignore"):
            mapped = self.row.radius_at(np.asarray(angles, dtype=float), self.named)
            return np.asarray(mapped * _radial_factor(mapped * mapped, self))

    def project(self, rays: ArrayLike) -> Array:
        """(..., 3) directions of any length to (..., 2) points. NaN where there is no image."""
        rays = np.asarray(rays, dtype=float)
        x, y, z = rays[..., 0], rays[..., 1], rays[..., 2]
        with np.errstate(all="ignore"):
            across = np.sqrt(x * x + y * y)
            if self.row.family == "panorama":
                latitude = np.arctan2(y, np.hypot(x, z))
                u, v = np.arctan2(x, z), np.sin(latitude) if self.model == "EQUAL_AREA" else latitude
                seen = (across > 0) | (z != 0)
            else:
                angle = np.arctan2(across, z)
                u, v = _bent(self, x, y, across, angle)
                seen = (angle <= self.widest_angle) & ((across > 0) | (z > 0))
            points = np.empty((*rays.shape[:-1], 2))
            points[..., 0], points[..., 1] = u + self.skew * v if self.skew else u, v
        points[~seen] = np.nan
        return points

    def unproject(self, points: ArrayLike) -> Array:
        """(..., 2) points to (..., 3) directions of length 1. NaN where no ray lands."""
        points = np.asarray(points, dtype=float)
        u, v = points.reshape(-1, 2).T
        with np.errstate(all="ignore"):
            solve = _panorama_rays if self.row.family == "panorama" else _solved_rays
            return solve(self, u - self.skew * v, v).reshape(*points.shape[:-1], 3)


PINHOLE = Distortion()


def _series(terms: Terms, names: Sequence[str]) -> list[float]:
    """A polynomial in r², from its constant up."""
    series = [1.0, *map(terms.__getitem__, names)]
    while series[-1] == 0:
        series.pop()
    return series


def _horner(series: Sequence[float], square: Array) -> Array | float:
    total: Array | float = series[-1]
    for coefficient in series[-2::-1]:
        total = total * square + coefficient
    return total


@lru_cache(maxsize=256)
def _fraction(lens: Distortion) -> tuple[list[float], list[float]]:
    return _series(lens.named, _RADIAL), _series(lens.named, _DIVISOR)


def _radial_factor(square: Array, lens: Distortion) -> Array | float:
    above, below = _fraction(lens)
    return _horner(above, square) if len(below) == 1 else _horner(above, square) / _horner(below, square)


def _tilted(u: Array, v: Array, tx: float, ty: float) -> tuple[Array, Array]:
    """OpenCV's sensor, turned about x and then y, and met by rays parallel to the lens's axis."""
    about_x = np.array([[1, 0, 0], [0, math.cos(tx), math.sin(tx)], [0, -math.sin(tx), math.cos(tx)]])
    about_y = np.array([[math.cos(ty), 0, -math.sin(ty)], [0, 1, 0], [math.sin(ty), 0, math.cos(ty)]])
    turn = about_y @ about_x
    homography = np.array([[turn[2, 2], 0, -turn[0, 2]], [0, turn[2, 2], -turn[1, 2]], [0, 0, 1]]) @ turn
    x, y, w = (a * u + b * v + c for a, b, c in homography)
    w = np.where(w > 0, w, np.nan)
    return x / w, y / w


def _bent(lens: Distortion, x: Array, y: Array, across: Array, angle: Array) -> tuple[Array, Array]:
    """The point of a ray that is `angle` off the axis, towards (x, y), whose length is `across`."""
    terms = lens.named
    mapped = lens.row.radius_at(angle, terms)
    scale = mapped / np.where(across > 0, across, 1.0)
    a, b, square = x * scale, y * scale, mapped * mapped
    factor = _radial_factor(square, lens)
    u, v = a * factor, b * factor
    if lens.row.radial_first:
        a, b, square = u, v, u * u + v * v
    p1, p2, s1, s2, s3, s4, tx, ty = (terms[name] for name in _UNSYMMETRIC)
    if p1 or p2:
        along = 2 * p2 * a + 2 * p1 * b
        u, v = u + along * a + p2 * square, v + along * b + p1 * square
    if s1 or s2 or s3 or s4:
        u, v = u + square * (s1 + s2 * square), v + square * (s3 + s4 * square)
    return _tilted(u, v, tx, ty) if tx or ty else (u, v)


def _family_limit(row: LensModel) -> float:
    return _RIGHT_ANGLE if row.family == "perspective" else math.pi


def _fold_radius(lens: Distortion) -> float:
    """The first pole of r N(r²) / D(r²), or the first root of its derivative."""
    above, below = map(np.array, _fraction(lens))
    powers_above, powers_below = np.arange(len(above)), np.arange(len(below))
    slope = np.convolve((2 * powers_above + 1) * above, below) - np.convolve(above, 2 * powers_below * below)
    # Both begin with 1, so in 1/r² they are monic, and a tiny last term cannot overflow.
    roots = np.concatenate([np.roots(each) if len(each) > 1 else [] for each in (slope, below)])
    real = roots.real[(np.abs(roots.imag) <= 1e-9 * np.abs(roots)) & (roots.real > 0)]
    return float(real.max() ** -0.5) if len(real) else math.inf


@lru_cache(maxsize=256)
def _widest_angle(lens: Distortion) -> float:
    terms, low, high = lens.named, 0.0, _family_limit(lens.row)
    with np.errstate(all="ignore"):
        fold = _fold_radius(lens)
        for _ in range(4):
            angles = np.linspace(low, high, 257)
            mapped = lens.row.radius_at(angles, terms)
            holds = (np.diff(mapped) >= 0) & (mapped[1:] < fold)
            if holds.all():
                return high
            first = int(np.argmin(holds))
            low, high = float(angles[max(first - 1, 0)]), float(angles[first + 1])
    return low


@lru_cache(maxsize=256)
def _profile(lens: Distortion) -> tuple[Array, Array]:
    """Rising radii and their angles, closest together at the end, where the radius levels off or soars."""
    angles = lens.widest_angle * np.sin(np.linspace(0, math.pi / 2, 513))
    return np.maximum.accumulate(np.nan_to_num(lens.radius(angles))), angles


def _symmetric_angles(lens: Distortion, radius: Array) -> Array | None:
    """Newton's method in one unknown, which is several times quicker. None unless it settles for every point."""
    angle, nudge = np.interp(radius, *_profile(lens)), 1e-8
    for _ in range(3):
        here, before = lens.radius([angle, np.abs(angle - nudge)])
        if (np.abs(radius - here) <= 1e-11 * (1 + radius)).all():
            return angle if ((angle >= 0) & (angle < lens.widest_angle)).all() else None
        angle = angle + (radius - here) * nudge / np.abs(here - before)
    return None


def _solved_rays(lens: Distortion, u: Array, v: Array) -> Array:
    """Newton's method on the ray as its angle times its direction, from where the symmetric terms put it."""

    def landing(a: Array, b: Array) -> tuple[Array, Array]:
        angle = np.sqrt(a * a + b * b)
        return _bent(lens, a, b, angle, angle)

    widest, radius, nudge = lens.widest_angle, np.sqrt(u * u + v * v), 1e-8
    # Other terms move the fold a little, and a start beyond it would lead to the wrong side.
    symmetric = not any(lens.named[name] for name in _UNSYMMETRIC)
    latest = widest * (0.8 if lens.folds and not symmetric else 0.999)
    farthest = float(_profile(lens)[0][-1]) * (1 + 1e-6) if symmetric else math.inf
    if symmetric and (radius < farthest).all() and (angles := _symmetric_angles(lens, radius)) is not None:
        sines = np.sin(angles) / np.where(radius > 0, radius, 1.0)
        return np.column_stack([u * sines, v * sines, np.cos(angles)])
    scale = np.minimum(np.interp(radius, *_profile(lens)), latest) / np.where(radius > 0, radius, 1.0)
    a, b = u * scale, v * scale
    solved, pending = np.zeros(len(u), bool), np.flatnonzero(radius < farthest)
    last_miss = np.full(len(u), np.inf)
    for _ in range(_NEWTON_STEPS):
        old_a, old_b = a[pending], b[pending]
        step_a, step_b = np.copysign(nudge, -old_a), np.copysign(nudge, -old_b)
        # In one call, since for a few points numpy's overhead is most of the time.
        (x, xa, xb), (y, ya, yb) = landing(
            np.array([old_a, old_a + step_a, old_a]), np.array([old_b, old_b, old_b + step_b])
        )
        miss_x, miss_y = u[pending] - x, v[pending] - y
        miss = np.abs(miss_x) + np.abs(miss_y)
        close = miss <= 1e-11 * (1 + radius[pending]) ** 2
        solved[pending[close]] = True
        # A point that no ray reaches soon stops coming nearer.
        going = ~close & (miss < 0.999 * last_miss[pending])
        last_miss[pending] = np.where(miss < 1e-2, np.inf, miss)
        pending = pending[going]
        if not len(pending):
            break
        xa, ya, xb, yb = (xa - x) / step_a, (ya - y) / step_a, (xb - x) / step_b, (yb - y) / step_b
        area = xa * yb - xb * ya
        new_a, new_b = old_a + (yb * miss_x - xb * miss_y) / area, old_b + (xa * miss_y - ya * miss_x) / area
        reach = np.hypot(new_a, new_b)
        held = np.where(reach > widest, (widest + np.hypot(old_a, old_b)) / (2 * reach), 1.0)
        a[pending], b[pending] = (new_a * held)[going], (new_b * held)[going]
    angle = np.sqrt(a * a + b * b)
    sine = np.sinc(angle / math.pi)
    return np.where(solved[:, None], np.column_stack([a * sine, b * sine, np.cos(angle)]), np.nan)


def _panorama_rays(lens: Distortion, u: Array, v: Array) -> Array:
    margin = 1 + 1e-12
    seen = (np.abs(u) <= math.pi * margin) & (np.abs(v) <= (1 if lens.model == "EQUAL_AREA" else math.pi / 2) * margin)
    latitude = np.arcsin(v.clip(-1, 1)) if lens.model == "EQUAL_AREA" else v
    level = np.cos(latitude)
    return np.where(seen[:, None], np.column_stack([level * np.sin(u), np.sin(latitude), level * np.cos(u)]), np.nan)
