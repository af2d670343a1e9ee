"""What a 3D pane draws besides the scene: the grid, the axes and the cameras."""

import math

import numpy as np

from ..document.pipeline import Pipeline
from ..drawing.model import Layer
from ..drawing.sketch import Sketch, round_step
from ..drawing.style import Rgba, faded
from ..geometry.transforms import homogeneous, length, moved, translation, unit
from .extent import capture_layout
from .observer import Vantage, world_observer
from .stages import Axes, Stage, triad

LOOP = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])
BOX_EDGES = np.array([(a, a | bit) for bit in (1, 2, 4) for a in range(8) if not a & bit])
# A camera's body, behind its eye, as right, up and backward; and then the eye.
_BODY = homogeneous([*((x, y, z) for x in (-0.6, 0.6) for y in (-0.5, 0.5) for z in (0.35, 1.9)), (0, 0, 0)])
_EYE, _UNDERSIDE = 8, _BODY[[0, 1, 4, 5]].mean(axis=0)
_BODY_FACES = np.array([(0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5)])
_BODY_EDGES = np.array([*BOX_EDGES, *((corner, _EYE) for corner in range(0, 8, 2))])
# The ends of the ground's lines, in steps.
_GRID = np.array([[(at, 0, -8), (at, 0, 8)] for at in range(-8, 9)], dtype=float)
_GRID = np.concatenate([_GRID, _GRID[..., ::-1]])
_CORNER_ARM = 30.0
# The body's unit, in half heights of the pane; its axes, in that unit; and so how far it all reaches from the eye.
_BODY_UNIT, _BODY_ARM = 0.055, 3.2
CAMERA_REACH = _BODY_UNIT * _BODY_ARM


def draw_grid(sketch: Sketch, pipeline: Pipeline, stage: Stage) -> None:
    """On the ground plane, under the middle of the pane. A capture's ground lies under its lowest part."""
    if stage.grid == 0:
        return
    display_from_physical = stage.display_from_world @ pipeline.convention.world_from_physical
    if (layout := capture_layout(pipeline)) is not None:
        ground = moved(pipeline.scene.frame.physical_from_world, layout.ground)
        level = Vantage.of(world_observer(pipeline), sketch.size, 1).level()
        display_from_physical = display_from_physical @ translation(ground) @ level
    elif pipeline.imported is not None:
        display_from_physical = display_from_physical @ Vantage.of(world_observer(pipeline), sketch.size, 1).level()
    scale = length(display_from_physical[:3, 0])
    centre = (stage.vantage.centre - display_from_physical[:3, 3]) @ display_from_physical[:3, :3] / scale**2
    step = round_step(stage.vantage.half_height / scale / 6)
    ends = (_GRID + np.round(centre / step) * (1, 0, 1)) * step
    colour = faded(sketch.style.muted, 0.2 * stage.grid)
    sketch.segments(homogeneous(ends) @ display_from_physical.T, colour, layer=Layer.BEHIND)


def draw_axes(sketch: Sketch, axes: Axes) -> None:
    middle = sketch.pixel(np.array([0.0, 0.0, 0.0, 1.0])) or (0.0, 0.0)
    for arrow, name, limits, colour in zip(
        homogeneous(axes.arrows), axes.names, axes.limits, sketch.style.axes, strict=True
    ):
        tail, head = sketch.pixel(arrow[0]), sketch.pixel(arrow[1])
        if tail is None or head is None:
            sketch.segments(arrow, colour, 1.6, layer=Layer.ON_TOP)
            continue
        span = math.dist(tail, head)
        if span < 6:
            continue
        sketch.arrow(tail, head, colour)
        along = ((head[0] - tail[0]) / span, (head[1] - tail[1]) / span)
        if not any(limits):
            sketch.label(head, name, colour, along, bold=True)
            continue
        outward = 1 if along[1] * (tail[0] - middle[0]) - along[0] * (tail[1] - middle[1]) > 0 else -1
        away = (outward * along[1], -outward * along[0])
        for share, text in ((0.5, name), (axes.inset, limits[0]), (1 - axes.inset, limits[1])):
            at = (tail[0] + share * span * along[0], tail[1] + share * span * along[1])
            sketch.label(at, text, colour, away, bold=text == name)


def draw_corner_axes(sketch: Sketch, stage: Stage) -> None:
    """Their directions alone. A reconstruction's origin means nothing, and lies among its photos."""
    arrows, x, y = stage.axes.arrows, 1.6 * _CORNER_ARM, sketch.size[1] - 1.6 * _CORNER_ARM
    for arrow, name, colour in zip(arrows, stage.axes.names, sketch.style.axes, strict=True):
        right, up, _ = (unit(arrow[1] - arrow[0]) @ stage.vantage.axes()[:3, :3]).tolist()
        if math.hypot(right, up) > 0.2:
            sketch.arrow((x, y), head := (x + _CORNER_ARM * right, y - _CORNER_ARM * up), colour)
            sketch.label(head, name, colour, (right, -up), bold=True)


def draw_camera(sketch: Sketch, pipeline: Pipeline, stage: Stage, name: str = "eye", own: Rgba | None = None) -> None:
    """A companion's body is in its `own` colour, and has no axes."""
    if pipeline.world_from_camera is None:
        return
    style, display_from_camera = sketch.style, stage.display_from_world @ pipeline.world_from_camera
    size = _BODY_UNIT * stage.vantage.half_height / max(length(display_from_camera[:3, 2]), 1e-30)
    placed = display_from_camera * (size, size, size, 1)
    body = _BODY @ placed.T
    for face in body[_BODY_FACES]:
        sketch.face(face, faded(style.muted, 0.3 * stage.body))
    sketch.segments(body[_BODY_EDGES], faded(own or style.text, stage.body), 1.2)
    if pipeline.corners is not None and not pipeline.frustum.orthographic:
        rays = np.empty((4, 2, 4))
        sight = stage.sight(pipeline)
        near = pipeline.corners[0][:4] if sight is None else sight.corners_at(sight.near)
        rays[:, 0], rays[:, 1] = body[_EYE], homogeneous(near) @ stage.display_from_world.T
        sketch.segments(rays, faded(own or style.muted, 0.8 * stage.body), dash=3)
    if stage.grid == 1 and stage.body == 1:
        if own is None and not stage.crowded:
            draw_axes(sketch, triad(body[_EYE, :3], placed @ pipeline.convention.view_from_physical_view, _BODY_ARM))
        sketch.label(sketch.pixel(placed @ _UNDERSIDE), name, own or style.text, (0, 1))


def draw_selection(sketch: Sketch, pipeline: Pipeline, stage: Stage) -> None:
    lit = sketch.look.highlight == "object"
    if sketch.look.live and (lit or pipeline.document.selected):
        box = homogeneous(pipeline.arrangement.boxes[pipeline.scene.names.index(pipeline.selected)])
        sketch.segments((box @ stage.display_from_world.T)[BOX_EDGES], sketch.style.accent, 2.2 if lit else 1.2)
