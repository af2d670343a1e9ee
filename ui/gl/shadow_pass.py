"""The light's depth maps: drawing the scene into them, binding them for the scene's shader, and showing them."""

from collections.abc import Generator
from functools import partial
from typing import Any

import numpy as np
from OpenGL import GL

from frustumviz.drawing.shadows import Shadows
from frustumviz.geometry.transforms import Array

from .meshes import Meshes
from .program import GLError, TextureUnit, program
from .steps import Steps
from .target import sampled

_MAPS, _ARRAY = TextureUnit(6), GL.GL_TEXTURE_2D_ARRAY
_MOST_MAPS = 4
_FARTHEST = np.ones(1, np.float32)
# So that rounding does not put the far plane itself beyond the last slice.
_PAST_THE_END = 1e-5


def _padded(rows: Array) -> Array:
    return np.concatenate([rows, np.zeros((_MOST_MAPS - len(rows), *rows.shape[1:]))])


class ShadowPass:
    def __init__(self) -> None:
        self._framebuffer, self._texture = int(GL.glGenFramebuffers(1)), int(GL.glGenTextures(1))
        self._shape: tuple[int, int, int] | None = None
        self._held: object = None

    def prepare(
        self, shadows: Shadows, meshes: Meshes, placed: bytes, world_from_space: Array
    ) -> Generator[None, None, dict[str, Any]]:
        """Give the uniforms that read the maps. The meshes and their objects' matrices, `placed`, must be bound."""
        maps, size = shadows.maps_from_world @ world_from_space, shadows.size
        GL.glActiveTexture(GL.GL_TEXTURE0 + _MAPS)
        GL.glBindTexture(_ARRAY, self._texture)
        # Panes and an export's tiles share the maps, and the bias does not change them.
        if self._held != (wanted := (meshes, placed, maps.tobytes(), size)):
            self._allocate((size, size, len(maps)))
            yield from self._cast(meshes, maps, size)
            self._held = wanted
        GL.glActiveTexture(GL.GL_TEXTURE0)
        scales = np.linalg.norm(maps[:, :3, :3], axis=2)
        ends = np.pad(shadows.ends, (0, _MOST_MAPS - len(maps)), "edge")
        ends[len(maps) - 1 :] += _PAST_THE_END * abs(ends[-1])
        return {
            "shadow_maps": _MAPS,
            "to_light": tuple(shadows.to_light @ world_from_space[:3, :3]),
            "distance_rows": shadows.distance_rows @ world_from_space,
            "slice_ends": tuple(ends),
            "map_rows": _padded((maps[:, :3] + maps[:, 3:]) / 2).reshape(-1, 4),
            "biases": tuple(_padded(shadows.bias / size * scales[:, 2] / scales[:, :2].min(axis=1))),
            "tints": _padded(np.array(shadows.tints)).T,
        }

    def _allocate(self, shape: tuple[int, int, int]) -> None:
        if shape == self._shape:
            return
        GL.glTexImage3D(_ARRAY, 0, GL.GL_DEPTH_COMPONENT32F, *shape, 0, GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT, None)
        sampled(GL.GL_NEAREST, _ARRAY)
        self._shape = shape

    def _cast(self, meshes: Meshes, maps: Array, size: int) -> Steps:
        framebuffer, viewport = GL.glGetIntegerv(GL.GL_DRAW_FRAMEBUFFER_BINDING), GL.glGetIntegerv(GL.GL_VIEWPORT)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._framebuffer)
        GL.glDrawBuffer(GL.GL_NONE)
        GL.glReadBuffer(GL.GL_NONE)
        GL.glViewport(0, 0, size, size)
        for index, map_from_space in enumerate(maps):
            GL.glFramebufferTextureLayer(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, self._texture, 0, index)
            if GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER) != GL.GL_FRAMEBUFFER_COMPLETE:
                raise GLError(f"OpenGL cannot draw a shadow map of {size} x {size} texels")
            GL.glClearBufferfv(GL.GL_DEPTH, 0, _FARTHEST)
            use_program = partial(program("caster").use, map_from_space=map_from_space)
            yield from meshes.draw_triangles(use_program)
            yield from meshes.draw_points(use_program)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, int(framebuffer))
        GL.glViewport(*viewport.tolist())

    @staticmethod
    def show(places: Array, tile_from_pane: Array) -> None:
        """`prepare` comes first."""
        for index, sides in enumerate(places.tolist()):
            program("depth_map").use(tile_from_pane=tile_from_pane, sides=tuple(sides), shadow_maps=_MAPS, map=index)
            GL.glDrawArrays(GL.GL_TRIANGLE_STRIP, 0, 4)

    def release(self) -> None:
        GL.glDeleteFramebuffers(1, [self._framebuffer])
        GL.glDeleteTextures([self._texture])
