"""Rays and their angles from a lens's axis. Axes are right, down and forward."""

import numpy as np
from numpy.typing import ArrayLike

from .distortion import Distortion
from .transforms import Array


def with_ones(points: Array) -> Array:
    """(..., 2) points to (..., 3): a pinhole's rays, or the plane's homogeneous points."""
    return np.concatenate([points, np.ones((*points.shape[:-1], 1))], axis=-1)


def angles_off_axis(rays: Array) -> Array:
    return np.asarray(np.arctan2(np.hypot(rays[..., 0], rays[..., 1]), rays[..., 2]))


def rays_towards(directions: Array, angles: Array | float) -> Array:
    """Rays of length 1 that are these angles off the axis, towards the first two coordinates of `directions`."""
    turn, sine = np.arctan2(directions[..., 1], directions[..., 0]), np.sin(angles)
    return np.stack(np.broadcast_arrays(sine * np.cos(turn), sine * np.sin(turn), np.cos(angles)), axis=-1)


def nearest_rays(lens: Distortion, points: ArrayLike, rays: Array | None = None) -> Array:
    """For a point that no ray reaches, the last ray on the way to it. Give their `rays` if those are known."""
    points = np.asarray(points, dtype=float)
    rays = lens.unproject(points) if rays is None else rays
    return np.where(missed, rays_towards(points, lens.widest_angle), rays) if (missed := np.isnan(rays)).any() else rays
