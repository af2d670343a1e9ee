"""The scene at a stage of the pipeline.

A stage is one matrix into *display* space, which is right-handed with +Y up. The picture is never mirrored
there: a change of handedness shows as an axis that turns round.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..document.pipeline import Pipeline
from ..geometry.transforms import IDENTITY, Array, Vec2, homogeneous, length, scaling, translation
from ..text import short
from .extent import framed_share, shortened
from .observer import CUBE, CUBE_ASPECT, Area, Vantage, cube_observer, window_observer, world_vantage

if TYPE_CHECKING:
    from ..geometry.sight import Sight

# A flat picture keeps this much depth, so that near things still hide far ones.
THICKNESS = 0.01
# The height of a label and its gap, in pixels.
_LABEL_ROOM = 22.0
_WHOLE_AREA = Area()
_TAIL_AND_HEAD = np.array([[0.0], [1.0]])

# The height of a pane's top line; and how far up the cube reaches, where 1 is the pane's edge.
_HEADING_PX, _CUBE_TOP = 24, 0.84


class Axes(NamedTuple):
    """Three arrows in display space, as (3, 2, 3) tails and heads, with the value at each end."""

    arrows: Array
    names: str = "xyz"
    limits: tuple[tuple[str, str], ...] = (("", ""),) * 3
    # The share of an arrow by which its values are set in from its ends, where two arrows meet at a corner.
    inset: float = 0.06

    @property
    def handedness(self) -> str:
        return "right-handed" if np.linalg.det(self.arrows[:, 1] - self.arrows[:, 0]) > 0 else "left-handed"


@dataclass(frozen=True)
class Stage:
    title: str
    display_from_world: Array
    vantage: Vantage
    axes: Axes
    captions: tuple[str, ...] = ()
    # How much is left of what the frustum leaves out, of the grid, and of the camera's body.
    outside: float = 0.0
    grid: float = 0.0
    body: float = 0.0
    # How far the frustum has become the cube, and the cube the picture.
    cubed: float = 0.0
    flattened: float = 0.0
    # How far the selected object has come from its own frame into the world, where the others are.
    placed: float = 1.0
    # Exactly the canonical volume, whose outline needs no camera.
    canonical: bool = False
    # Stands in for the selected object's M.
    model: Array | None = None
    # Which of the view's observers it is seen by, and the part of the pane that the frustum keeps to.
    seen_by: str = "cube"
    area: Area = _WHOLE_AREA
    # The followed vertex in its object's frame, and the share of the pane's height that is left for its arithmetic.
    vertex: Array | None = None
    band: float = 0.0
    # A topic fills it with lines of its own, so the world's axes stand in a corner and the camera's are left out.
    crowded: bool = False

    def sight(self, pipeline: Pipeline) -> "Sight | None":
        """A lens that bends is shown up to View. The later stages are P's, which is only its pinhole part."""
        return pipeline.sight if self.outside == 1 else None


def triad(origin: Array, directions: Array, size: float, names: str = "xyz") -> Axes:
    """`directions` has one axis in each column."""
    return Axes(origin + size * directions[:3, :3].T[:, None] * _TAIL_AND_HEAD, names)


def _edge_axes(half: Vec2, depth: float, y_sign: int, z_sign: int, limits: list[Vec2]) -> Axes:
    """Arrows just outside three edges of a box, as on a plot. A z sign of +1 runs from near to far."""
    (x, y), gap = half, 0.13
    arrows = np.array(
        [
            [(-x, -y - gap, depth + gap), (x, -y - gap, depth + gap)],
            [(-x - gap, -y, depth + gap), (-x - gap, y, depth + gap)][::y_sign],
            [(x + gap, -y - gap, depth), (x + gap, -y - gap, -depth)][::z_sign],
        ]
    )
    return Axes(arrows, "xyz", tuple((short(low, 6), short(high, 6)) for low, high in limits))


def cube_vantage(pipeline: Pipeline, size: Vec2) -> Vantage:
    """In a short pane it stands back, to keep the cube's top clear of the title and the buttons."""
    observer = cube_observer(pipeline)
    vantage, free = Vantage.of(observer, size, CUBE_ASPECT), max(0.5, 1 - 2 * _HEADING_PX / size[1])
    return vantage._replace(half_height=max(vantage.half_height, observer.radius * _CUBE_TOP / free))


def plain_world(pipeline: Pipeline, size: Vec2) -> Stage:
    vantage, physical = world_vantage(pipeline, size), pipeline.convention.physical_from_world
    axes = triad(np.zeros(3), physical, 0.42 * vantage.half_height, "XYZ")
    return Stage("World", physical, vantage, axes, outside=1, grid=1, body=1, seen_by="world")


def shown_depth(pipeline: Pipeline, corners: Array) -> Array:
    """The frustum's corners, with a very distant far face drawn in to where the scene is."""
    edges = corners[4:] - corners[:4]
    share = min(1.0, 2.2 * pipeline.document.pose.distance / max(length(edges.mean(axis=0)), 1e-30))
    return shortened(corners, max(share, framed_share(pipeline)))


def fitted(points: Array) -> Array:
    """The move and uniform scale that make these points about as large as the cube."""
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    scale = 1.9 / max(float(np.linalg.norm(points - centre, axis=1).max()), 1e-30)
    return scaling(scale, scale, scale) @ translation(-centre)


def opengl_from_world(pipeline: Pipeline) -> Array:
    return pipeline.volume.opengl_from_clip() @ pipeline.clip_from_world


def clip_stage(pipeline: Pipeline, size: Vec2, corners: Array) -> Stage:
    """Clip space has four axes. Up to one scale, this is its x, y and w; or x, y and z, where w is the same for all."""
    x, y, z, w = opengl_from_world(pipeline)
    near_w, far_w = (float(w @ homogeneous(face.mean(axis=0))) for face in (corners[:4], corners[4:]))
    convention, volume, last = pipeline.convention, pipeline.volume, IDENTITY[3]
    if math.isclose(near_w, far_w, rel_tol=1e-9):
        title, caption = "Clip space: the canonical box", "w is the same for every point"
        rows, names = [x / far_w, y / far_w, -0.5 * z / far_w, last], "xyz"
        third, closer = 1 if volume.reversed_z else -1, 0.9
        origin = np.array([0, 0, -0.5 * float(volume.opengl_from_clip()[2, 3])])
    else:
        title, caption = "Clip space: the canonical pyramid", "Drawn as x, y, w. Inside, |x|, |y| ≤ w"
        rows, names = [x / far_w, y / far_w, 0.5 * last - w / far_w, last], "xyw"
        third, closer, origin = -1, 0.6, np.array([0, 0, 0.5])
    axes = triad(origin, math.copysign(1, far_w) * scaling(0.85, 0.85 * convention.ndc_y, 1.5 * third), 1, names)
    # From the cube's usual side, the pyramid's left face would be seen edge on. Nearer the front, x is spread out.
    vantage = cube_vantage(pipeline, size)
    turn = 0.0 if vantage.parallel else -14.0
    centre = vantage.centre - CUBE.centre
    vantage = vantage._replace(yaw_deg=vantage.yaw_deg + turn, centre=centre, half_height=closer * vantage.half_height)
    return Stage(title, np.array(rows), vantage, axes, (caption,))


@cache
def _cube_axes(depth_min: int, y_sign: int, z_sign: int) -> Axes:
    return _edge_axes((1, 1), 1, y_sign, z_sign, [(-1.0, 1.0), (-1.0, 1.0), (depth_min, 1.0)])


def cube_stage(pipeline: Pipeline, size: Vec2) -> Stage:
    convention = pipeline.convention
    axes = _cube_axes(convention.depth_min, convention.ndc_y, -1 if pipeline.volume.reversed_z else 1)
    display = scaling(1, 1, -1) @ opengl_from_world(pipeline)
    vantage = cube_vantage(pipeline, size)
    if cube_observer(pipeline).auto_fit:
        # Without room under the arrows, their values would be pushed up over them.
        area = Area(bottom=max(0.6, 1 - 2 * _LABEL_ROOM / size[1]), top=1)
        vantage = vantage.with_room(axes.arrows.reshape(-1, 3), size, area)
    return Stage("NDC cube", display, vantage, axes, cubed=1, canonical=True)


def window_stage(pipeline: Pipeline, size: Vec2) -> Stage:
    cube, viewport = cube_stage(pipeline, size), pipeline.document.viewport
    height = min(1.25, 1.8 * min(1.0, size[0] / size[1] / 1.5) / viewport.aspect)
    half = (height * viewport.aspect, height)
    x, y, width, rows = viewport.rectangle
    limits: list[Vec2] = [(x, x + width), (y, y + rows), (0, 1)]
    axes = _edge_axes(half, THICKNESS, pipeline.convention.window_y, -1 if pipeline.volume.reversed_z else 1, limits)
    vantage = Vantage.of(window_observer(pipeline), size, 0)
    caption = f"Pixels from the {pipeline.convention.window_origin}; depth is kept for the depth test"
    display = scaling(*half, THICKNESS) @ cube.display_from_world
    return Stage("Window", display, vantage, axes._replace(inset=0), (caption,), cubed=1, flattened=1, seen_by="window")
