"""A camera's picture where K comes with a lens that bends."""

import numpy as np

from ...geometry.lens_angles import angles_off_axis, with_ones
from ...geometry.lens_field import field_of
from ...geometry.transforms import Array, Vec2
from .camera import Camera


def lens_angles(camera: Camera) -> Vec2 | None:
    """Across and up, in degrees. None for a pinhole."""
    if not camera.lens.bends or camera.pinhole is None:
        return None
    return field_of(camera.lens, camera.pinhole.bounds).angles


def as_a_pinhole_sees(camera: Camera, seen: Array) -> tuple[Array, Array]:
    """(N, 4) points of view space, moved to where K alone gives them the pixels that the lens does.

    Also, for each that has no image, how far it is outside the widest cone of rays. That is 0 for the others.
    """
    lens, to_lens = camera.lens, np.array([1, -camera.axes.view_y, camera.axes.forward])
    rays = seen[:, :3] * to_lens
    points, ranges = lens.project(rays), np.linalg.norm(rays, axis=1)
    # A fisheye sees beside and behind itself, so it measures along the ray.
    depths = rays[:, 2] if lens.row.family == "perspective" else ranges
    moved = np.column_stack([with_ones(points) * depths[:, None] * to_lens, seen[:, 3]])
    lost = np.isnan(points[:, 0])
    beyond = np.clip(angles_off_axis(rays) - lens.widest_angle, 0, np.pi / 2)
    return np.where(lost[:, None], seen, moved), np.nan_to_num(lost * ranges * np.sin(beyond))
