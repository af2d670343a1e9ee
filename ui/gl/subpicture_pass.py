"""Where a further picture lies in the target, and how it is laid over what is there."""

import numpy as np
from OpenGL import GL

from frustumviz.drawing.framebuffer import depth_is_reversed
from frustumviz.drawing.model import PANE_SIDES, Layer, SceneLayer, Subpicture
from frustumviz.geometry.clipping import clip_polygon
from frustumviz.geometry.transforms import Array

from .program import program

# Left, bottom, width and height, in the target's pixels.
Box = tuple[int, int, int, int]


def box_around(outline: Array, size: tuple[int, int], margin: float) -> Box | None:
    """For an outline in the tile's clip space. None if it is out of the tile."""
    inside = clip_polygon(outline, PANE_SIDES)
    if len(inside) < 3 or not (inside[:, 3] > 0).all():
        return None
    pixels = (inside[:, :2] / inside[:, 3:] + 1) / 2 * size
    low, high = np.floor(pixels.min(axis=0) - margin).clip(0, size), np.ceil(pixels.max(axis=0) + margin).clip(0, size)
    return (int(low[0]), int(low[1]), int(high[0] - low[0]), int(high[1] - low[1]))


def box_from_tile(box: Box, size: tuple[int, int]) -> Array:
    matrix = np.eye(4)
    for axis in range(2):
        start, span = box[axis], box[axis + 2]
        matrix[axis, [axis, 3]] = size[axis] / span, (size[axis] - 2 * start - span) / span
    return matrix


def prepare(picture: Subpicture, scene: SceneLayer | None, box: Box, tile_from_pane: Array) -> None:
    """Set the program, the colour mask and the depth test for drawing its outline."""
    variants, scale, test = ["SUBPICTURE"], 0.0, GL.GL_LESS
    among = picture.layer == Layer.AMONG and scene is not None and scene.pane_from_picture is None
    if among and scene is not None and scene.final:
        # The buffer holds the camera's own depths.
        if depth_is_reversed(scene.pipeline):
            tile_from_pane, test = tile_from_pane * [[1], [1], [-1], [1]], GL.GL_GREATER
        elif (w_range := scene.pipeline.depth_buffer.w_range) is not None:
            variants, scale = [*variants, "W_BUFFER"], 1 / w_range
    (GL.glEnable if among else GL.glDisable)(GL.GL_DEPTH_TEST)
    GL.glDepthFunc(test)
    GL.glDepthMask(among)
    GL.glColorMask(*picture.channels, True)
    program("face", *variants).use(tile_from_pane=tile_from_pane, origin=(box[0], box[1]), depth_from_w=scale)
