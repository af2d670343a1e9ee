"""How much of the frustum the world pane makes room for."""

import math

import numpy as np

from ..document.pipeline import Pipeline
from ..geometry.transforms import SMALLEST, Array
from ..scenes.layout import Layout, layout_of

# How far a deep frustum is shown at every stage, in distances of the target.
SUBJECT_REACH = 1.45


def eye_of(pipeline: Pipeline) -> Array:
    camera = pipeline.world_from_camera
    return np.array(pipeline.document.pose.eye) if camera is None else camera[:3, 3]


def capture_layout(pipeline: Pipeline) -> Layout | None:
    """The capture that the world pane is about. Pasted matrices are its subject instead."""
    return None if pipeline.document.overridden else layout_of(pipeline.scene)


def framed_share(pipeline: Pipeline) -> float:
    """Of the frustum's length. A far plane at 1000 would shrink the scene to a speck, as would a wide lens's."""
    if pipeline.corners is None:
        return 1.0
    distance, corners = pipeline.document.pose.distance, pipeline.corners[0]
    near_a, near_b, far_a, far_b = corners[::2].tolist()
    near, far = ([(a + b) / 2 for a, b in zip(*ends, strict=True)] for ends in ((near_a, near_b), (far_a, far_b)))
    near_width, start = math.dist(near_a, near_b), math.dist(near, eye_of(pipeline).tolist())
    length, growth = max(math.dist(near, far), SMALLEST), max(abs(math.dist(far_a, far_b) - near_width), SMALLEST)
    usual = min(3 * distance / length, 2.5 * distance / growth)
    # A wide lens may grow further, to pass its target.
    past_target = min((1.1 * distance - start) / length, 4 * distance / growth)
    # What is already large or distant must not look like a sheet.
    in_proportion = min(0.4 * max(start, near_width) / length, 0.4 * near_width / growth)
    return min(1.0, max(usual, past_target, in_proportion))


def shortened(corners: Array, share: float) -> Array:
    """A frustum's eight corners, with the far four only so far along its edges."""
    return corners if share == 1 else np.concatenate([corners[:4], corners[:4] + share * (corners[4:] - corners[:4])])


def camera_points(pipeline: Pipeline) -> Array:
    """(N, 3) in the world: the eye, the back of the camera's body, the target, and then the frustum's framed part."""
    along = np.array([[0.0], [-0.13], [1.0]]) * pipeline.document.pose.distance
    axis = eye_of(pipeline) + along * pipeline.forward
    if pipeline.corners is None:
        return np.asarray(axis)
    corners = shortened(pipeline.corners[0], framed_share(pipeline))
    if pipeline.distortion.row.family != "perspective":
        # Its near and far are domes, however far out P's corners lie.
        radius, out = 2 * max(pipeline.document.pose.distance, pipeline.frustum.near), corners - axis[0]
        corners = axis[0] + out * (radius / np.linalg.norm(out, axis=1, keepdims=True).clip(min=radius))
    return np.concatenate([axis, corners])
