"""What a placed camera sees through a lens that bends: the counterpart of a pinhole's six planes."""

import math
from functools import cached_property

import numpy as np

from .lens_field import RIM_SIDE, LensField
from .rays import Ray
from .transforms import Array, homogeneous, length, moved

_ANYWHERE = (0.0, 0.0, 0.0, 1.0)
# Shares of a box's sides, and places in the picture, that are tried when asking whether the box is seen.
_LATTICE = np.stack(np.meshgrid(*[np.linspace(0, 1, 4)] * 3), axis=-1).reshape(-1, 3)
_SAMPLES = np.stack(np.meshgrid(*[np.linspace(0, 1, 11)] * 2), axis=-1).reshape(-1, 2)


class Sight:
    """Points are homogeneous. Those `in_lens` are in the lens's axes: right, down and forward."""

    def __init__(self, field: LensField, lens_from_world: Array, near: float, far: float) -> None:
        self.field, self.lens_from_world, self.near, self.far = field, lens_from_world, near, far

    @property
    def radial(self) -> bool:
        """Whether near and far are spheres about the eye. No plane can bound a view of 180 degrees."""
        return self.field.distortion.row.family != "perspective"

    @cached_property
    def world_from_lens(self) -> Array:
        return np.asarray(np.linalg.inv(self.lens_from_world))

    def in_lens(self, world: Array) -> Array:
        return np.asarray(np.where(world[..., 3:] < 0, -world, world) @ self.lens_from_world.T)

    def depths(self, in_lens: Array) -> Array:
        """What near and far are compared with."""
        return np.asarray(np.linalg.norm(in_lens[..., :3], axis=-1)) if self.radial else in_lens[..., 2]

    def places(self, world: Array) -> Array:
        """In the picture, from -1 to 1 with y up. NaN where there is no image."""
        return self.field.places(self.in_lens(world)[..., :3])

    def margins(self, world: Array) -> Array:
        """(..., 7): roughly how far inside left, bottom, right, top, the lens's last ray, near and far."""
        in_lens = self.in_lens(world)
        depths, w = self.depths(in_lens)[..., None], in_lens[..., 3:]
        sideways = self.field.margins(in_lens[..., :3]) * np.linalg.norm(in_lens[..., :3], axis=-1, keepdims=True)
        to_far = np.full_like(w, 1e100) if math.isinf(self.far) else self.far * w - depths
        return np.concatenate([sideways, depths - self.near * w, to_far], axis=-1)

    def sees(self, world: Array) -> np.ndarray:
        in_lens = self.in_lens(world)
        depths, w = self.depths(in_lens), in_lens[..., 3]
        within = (depths >= self.near * w) & (math.isinf(self.far) or depths <= self.far * w)
        return np.asarray(within & self.field.holds(in_lens[..., :3]))

    def at_depth(self, rays: Array, depth: float) -> Array:
        """(..., 3) in the lens's axes: where these directions reach a depth."""
        return np.asarray(rays * (depth / np.maximum(self.depths(rays), 1e-9))[..., None])

    def corners_at(self, depth: float) -> Array:
        """(4, 3) in the world: where the outermost rays towards the picture's corners reach a depth."""
        return moved(self.world_from_lens, self.at_depth(self.field.rim[::RIM_SIDE], depth))

    def ray_along(self, direction: Array) -> Ray:
        """In the world, from near to far, for a direction in the lens's axes."""
        step = self.world_from_lens[:3, :3] @ self.at_depth(direction, 1.0)
        reach = (self.far - self.near) * length(step)
        return Ray(self.world_from_lens[:3, 3] + self.near * step, step / length(step), reach)

    @cached_property
    def planes(self) -> Array:
        """(6, 4) in the world, in the order of a pinhole's. All that is seen lies inside them."""
        planes = np.array([_ANYWHERE] * 6)
        if self.field.chart == "plane":
            (left, top), (right, bottom) = self.field.box
            planes[:4] = (0, 1, -top, 0), (0, -1, bottom, 0), (-1, 0, right, 0), (1, 0, -left, 0)
        if not self.radial:
            planes[4:] = (0, 0, 1, -self.near), _ANYWHERE if math.isinf(self.far) else (0, 0, -1, self.far)
        return np.asarray(planes @ self.lens_from_world)

    def sees_boxes(self, boxes: Array, world_from_box: Array) -> np.ndarray:
        """For (N, 8, 3) upright boxes, each with a matrix: whether a point of it is seen, or a ray meets it."""
        low, high = boxes.min(axis=1, keepdims=True), boxes.max(axis=1, keepdims=True)
        lattices = homogeneous(low + _LATTICE * (high - low)) @ world_from_box.transpose(0, 2, 1)
        seen = np.asarray(self.sees(lattices).any(axis=1))
        if not (rest := ~seen).any():
            return seen
        field = self.field
        rays = field.unrolled(field.box[0] + _SAMPLES * (field.box[1] - field.box[0]))
        rays = self.at_depth(np.concatenate([field.rim, rays[field.holds(rays)]]), 1.0)
        box_from_lens = np.linalg.pinv(world_from_box[rest]) @ self.world_from_lens
        eyes, steps = box_from_lens[:, None, :3, 3], rays @ box_from_lens[:, :3, :3].transpose(0, 2, 1)
        steps[np.abs(steps) < 1e-100] = 1e-100
        first, second = (low[rest] - eyes) / steps, (high[rest] - eyes) / steps
        enter, leave = np.minimum(first, second).max(axis=2), np.maximum(first, second).min(axis=2)
        seen[rest] = (np.maximum(enter, self.near) <= np.minimum(leave, self.far)).any(axis=1)
        return seen
