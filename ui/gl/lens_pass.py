"""What drawing through a lens that bends keeps on the GPU: its tables, its mesh, and the faces' buffers."""

import ctypes
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from OpenGL import GL

from frustumviz.geometry.depth import DepthFormat
from frustumviz.geometry.lens_faces import LensFace, LensTable, faces_of, table_of
from frustumviz.geometry.sight import Sight
from frustumviz.geometry.transforms import Array

from .program import TextureUnit, as_float32, program
from .quick import stream
from .steps import Steps
from .target import Target, sampled

_MARGINS, _PLACES, _DEPTHS = TextureUnit(1), TextureUnit(2), TextureUnit(3)
# The table of margins is in bytes, which software reads fastest. It tells apart this many cells on either side.
_MARGIN_CELLS = 3


def _bind(unit: int, texture: int) -> None:
    GL.glActiveTexture(GL.GL_TEXTURE0 + unit)
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)


class LensPass:
    def __init__(self) -> None:
        self._margins, self._places = GL.glGenTextures(2)
        self._vertex_array, self._buffers = GL.glGenVertexArrays(1), GL.glGenBuffers(2)
        self._targets: list[Target] = []
        # What each target holds, where that is known.
        self._held: dict[Target, Hashable] = {}
        self._table: LensTable | None = None

    def prepare(self, sight: Sight, world_from_space: Array, *, rough: bool) -> tuple[tuple[str, ...], dict[str, Any]]:
        """Bind the lens's tables, and give the variants and the uniforms with which a shader reads them."""
        field, table = sight.field, table_of(sight.field, rough=rough)
        if table is not self._table:
            self._upload(table)
        _bind(_MARGINS, self._margins)
        _bind(_PLACES, self._places)
        GL.glActiveTexture(GL.GL_TEXTURE0)
        scale = table.cells / (table.cells + 1) / (field.box[1] - field.box[0])
        return (field.chart.upper(), *("RADIAL",) * sight.radial), {
            "lens_from_space": sight.lens_from_world @ world_from_space,
            "table_from_chart": (*scale, *(0.5 / (table.cells + 1) - field.box[0] * scale)),
            "near_and_far": (sight.near, sight.far),
            "margins_table": _MARGINS,
            "places_table": _PLACES,
        }

    def _upload(self, table: LensTable) -> None:
        places, side = np.nan_to_num(table.places, nan=1e6), table.cells + 1
        cell = min(float(np.ptp(table.field.box, axis=0).min()), 2.0) / table.cells
        margins = np.round(127.5 + 127.5 * (table.margins / (_MARGIN_CELLS * cell)).clip(-1, 1)).astype(np.uint8)
        _bind(_MARGINS, self._margins)
        # Each row must fill whole words.
        margins = np.pad(margins, ((0, 0), (0, -side % 4)))
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_R8, side, side, 0, GL.GL_RED, GL.GL_UNSIGNED_BYTE, margins)
        sampled(GL.GL_LINEAR)
        _bind(_PLACES, self._places)
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RG32F, side, side, 0, GL.GL_RG, GL.GL_FLOAT, as_float32(places))
        sampled(GL.GL_LINEAR)
        vertices = as_float32(np.concatenate([table.rays, places], axis=-1))
        GL.glBindVertexArray(self._vertex_array)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._buffers[1])
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[0])
        GL.glBufferData(GL.GL_ARRAY_BUFFER, vertices.nbytes, vertices, GL.GL_DYNAMIC_DRAW)
        for index, (count, offset) in enumerate(((3, 0), (2, 12))):
            GL.glVertexAttribPointer(index, count, GL.GL_FLOAT, False, 20, ctypes.c_void_p(offset))
            GL.glEnableVertexAttribArray(index)
        self._table = table

    def draw_faces(
        self,
        tile_from_picture: Array,
        depth_format: DepthFormat,
        draw: Callable[[LensFace], Steps],
        *,
        with_depth: bool,
        content: Hashable | None,
    ) -> Steps:
        """Have each face drawn in a buffer of its own, and stretch them over the bound one. `prepare` comes first.

        `content` stands for all that `draw` depends on but the face. While it is the same, so are the faces.
        """
        assert self._table is not None
        framebuffer, viewport = GL.glGetIntegerv(GL.GL_DRAW_FRAMEBUFFER_BINDING), GL.glGetIntegerv(GL.GL_VIEWPORT)
        scale, offset = tile_from_picture.diagonal()[:2], tile_from_picture[:2, 3]
        window = np.sort((np.array([[-1], [1]]) - offset) / scale, axis=0).clip(-1, 1)
        faces = faces_of(
            self._table, tuple(window.ravel().tolist()), tuple((np.abs(scale) * viewport[2:] / 2).tolist())
        )
        self._targets += [Target(readable_depth=True) for _ in faces[len(self._targets) :]]
        GL.glClearColor(0, 0, 0, 0)
        for face, target in zip(faces, self._targets, strict=False):
            wanted = (content, face.clip_from_lens.tobytes(), face.size, depth_format)
            if content is not None and self._held.get(target) == wanted:
                continue
            self._held.pop(target, None)
            target.bind(*face.size, depth_format)
            GL.glViewport(0, 0, *face.size)
            GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
            yield from draw(face)
            self._held[target] = wanted
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, int(framebuffer))
        GL.glViewport(*viewport.tolist())
        GL.glBindVertexArray(self._vertex_array)
        test = int(GL.glGetIntegerv(GL.GL_DEPTH_FUNC))
        GL.glDepthFunc(GL.GL_ALWAYS)
        if not with_depth:
            GL.glDisable(GL.GL_DEPTH_TEST)
        for index in range(8):
            GL.glEnable(GL.GL_CLIP_DISTANCE0 + index)
        for face, target in zip(faces, self._targets, strict=False):
            _bind(_DEPTHS, target.depth)
            _bind(0, target.texture)
            program("warp", *("DEPTH",) * with_depth).use(
                tile_from_picture=tile_from_picture,
                face_from_lens=face.clip_from_lens,
                face_sides=face.sides,
                depths=_DEPTHS,
            )
            stream(GL.GL_ELEMENT_ARRAY_BUFFER, face.triangles.tobytes())
            GL.glDrawElements(GL.GL_TRIANGLES, face.triangles.size, GL.GL_UNSIGNED_INT, None)
        for index in range(8):
            GL.glDisable(GL.GL_CLIP_DISTANCE0 + index)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthFunc(test)
        if content is None:
            # They cannot be used again, and one face may take over 100 MB.
            self._release_faces()

    def _release_faces(self) -> None:
        for target in self._targets:
            target.release()
        self._targets, self._held = [], {}

    def release(self) -> None:
        GL.glDeleteTextures([self._margins, self._places])
        GL.glDeleteVertexArrays(1, [self._vertex_array])
        GL.glDeleteBuffers(2, self._buffers)
        self._release_faces()
