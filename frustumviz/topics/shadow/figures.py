"""The light's boxes in the world, shadows in the picture, and the maps themselves."""

import math
from collections.abc import Callable
from functools import partial
from operator import attrgetter, itemgetter

import numpy as np
from msgspec.structs import replace

from ...document.model import Document
from ...document.pipeline import Pipeline
from ...drawing.model import Drawing, SceneLayer, from_pixel
from ...drawing.shadows import Shadows
from ...drawing.sketch import Sketch, rectangle
from ...drawing.style import DARK, Look, faded
from ...errors import InputError
from ...geometry.transforms import IDENTITY, Array, Vec2, Vec3, homogeneous, length
from ...panes.companions import companion_panes
from ...panes.gizmos import LOOP
from ...panes.handles import point_dragger
from ...panes.kinds import SCENE_FIELDS, Figure, PaneKind
from ...panes.stages import Stage
from ...text import short
from .cascades import COLOURS, cascades, fit_of

_TINT = 0.42
# Which corners of a box are high, in the order of a frustum's: the face towards the light comes first.
_HIGH = np.array([(x, y, z) for z in (1, 0) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], dtype=bool)
_EDGES = np.concatenate([LOOP, LOOP + 4, [(corner, corner + 4) for corner in range(4)]])
_SIDES = np.concatenate([LOOP, LOOP[:, ::-1] + 4], axis=1)
_TITLE, _CAPTION, _GAP = 26.0, 22.0, 8.0


def shadows_of(pipeline: Pipeline) -> Shadows:
    study, fit = pipeline.document.shadow, fit_of(pipeline)
    # The dark theme's colours are the bright ones, which suit a lit surface.
    tints = tuple(faded(DARK.role(name), _TINT * study.tinted) for name in COLOURS[: study.cascades])
    ends, rows = fit.slices.ends[1:], fit.slices.distance_rows
    return Shadows(fit.axes[:, 2], fit.maps_from_world, study.size, study.bias, ends, rows, tints)


def _box_corners(pipeline: Pipeline) -> Array:
    """(cascades, 8, 3) in the world."""
    fit = fit_of(pipeline)
    return np.array([np.where(_HIGH, high, low) @ fit.axes.T for low, high in fit.boxes])


def _towards_sun(pipeline: Pipeline, share: float) -> Array:
    """It has only a direction, so it is drawn on a sphere about the camera's target, at share 1."""
    pose = pipeline.document.pose
    return np.asarray(pose.target + 1.5 * share * pose.distance * fit_of(pipeline).axes[:, 2])


def _room(pipeline: Pipeline) -> Array:
    """The sun, and the boxes that would not shrink the scene to a speck."""
    corners = _box_corners(pipeline)
    small = np.ptp(corners, axis=1).max(axis=1) < 8 * pipeline.document.pose.distance
    return np.vstack([corners[small].reshape(-1, 3), _towards_sun(pipeline, 1.1)])


def _lit_from(pipeline: Pipeline, point: Vec3) -> Document:
    x, y, z = pipeline.convention.physical_from_world[:3, :3] @ np.subtract(point, pipeline.document.pose.target)
    if not length((x, y, z)) > 0:
        raise InputError("the light needs a direction")
    azimuth, elevation = (
        round(math.degrees(angle), 1) for angle in (math.atan2(x, z), math.atan2(y, math.hypot(x, z)))
    )
    study = replace(pipeline.document.shadow, azimuth_deg=azimuth, elevation_deg=elevation)
    return replace(pipeline.document, shadow=study)


def _draw_sun(sketch: Sketch, pipeline: Pipeline, stage: Stage) -> None:
    sun, colour = homogeneous(_towards_sun(pipeline, 1)), sketch.style.text
    at = sketch.pixel(stage.display_from_world @ sun)
    if at is None or stage.body < 1:
        return
    for turn in np.arange(8) * math.pi / 4:
        sketch.stroke([(at[0] + r * math.cos(turn), at[1] + r * math.sin(turn)) for r in (9, 13)], colour, 1.6)
    tip = sketch.pixel(stage.display_from_world @ homogeneous(_towards_sun(pipeline, 0.6)))
    if tip is not None and (span := math.dist(at, tip)) > 24:
        sketch.arrow((at[0] + (tip[0] - at[0]) * 17 / span, at[1] + (tip[1] - at[1]) * 17 / span), tip, colour)
    sketch.dot(at, colour, 5.0, hollow=True)
    sketch.label((at[0], at[1] - 12), "light", colour, (0, -1), bold=True)
    pane_from_world = sketch.pane_from_display @ stage.display_from_world
    dragger = point_dragger(pane_from_world, sketch.size, sun, partial(_lit_from, pipeline))
    sketch.handle("light", at, colour, "Drag to turn the light", dragger)


def _draw_cascades(sketch: Sketch, pipeline: Pipeline, stage: Stage) -> None:
    display, slices = stage.display_from_world, fit_of(pipeline).slices
    for index, corners in enumerate(homogeneous(_box_corners(pipeline)) @ display.T):
        colour = faded(sketch.style.role(COLOURS[index]), stage.outside)
        sketch.segments(corners[_EDGES], faded(colour, 0.6), 1.1)
        # The map lies on the face that the light enters by.
        sketch.segments(corners[LOOP], colour, 1.8)
        seen = [at for at in map(sketch.pixel, corners) if at is not None]
        sketch.label(max(seen, key=itemgetter(1), default=None), f"cascade {index + 1}", colour, (0, 1), bold=True)
        if pipeline.sight is None and not slices.stand_in:
            cuts = homogeneous(slices.cuts[index : index + 2].reshape(8, 3)) @ display.T
            if index + 2 < len(slices.ends):
                sketch.segments(cuts[4:][LOOP], colour, 1.6, dash=5)
            # A tint with no outline around it would only be a wash over the pane.
            for side in cuts[_SIDES] if len(seen) == len(corners) else ():
                sketch.face(side, faded(colour, 0.09))
    _draw_sun(sketch, pipeline, stage)


def _with_shadows(figure: Figure) -> Figure:
    def shadowed(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
        drawing = figure(pipeline, size, look)
        if drawing.scene is not None:
            drawing.scene = drawing.scene._replace(shadows=shadows_of(pipeline))
        return drawing

    return shadowed


def _without_inset(figure: Figure) -> Figure:
    """The little picture on the near plane has no shadows, so it is not the viewport's."""

    def plain(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
        drawing = figure(pipeline, size, look)
        drawing.inset = None
        return drawing

    return plain


def _squares(count: int, size: Vec2) -> list[tuple[float, float, float]]:
    """The left, top and side of each map, in the rows that make them largest."""
    width, height = size[0] - _GAP, size[1] - _TITLE

    def side_for(columns: int) -> float:
        return min(width / columns - _GAP, height / math.ceil(count / columns) - _CAPTION)

    columns = max(range(count, 0, -1), key=side_for)
    side = max(1.0, math.floor(side_for(columns)))
    left = round((size[0] - columns * (side + _GAP) + _GAP) / 2)
    top = round(_TITLE + max(0.0, height - math.ceil(count / columns) * (side + _CAPTION)) / 2)
    return [(left + i % columns * (side + _GAP), top + i // columns * (side + _CAPTION), side) for i in range(count)]


def maps_figure(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
    study, sketch, places = pipeline.document.shadow, Sketch(size, look), []
    ends = fit_of(pipeline).slices.ends.tolist()
    for index, (left, top, side) in enumerate(_squares(study.cascades, size)):
        corners, colour = rectangle(left, top, left + side, top + side), look.style.role(COLOURS[index])
        places.append([value for x, y in corners[::2] for value in from_pixel(x, y, 0, size)[:2]])
        if not look.bare:
            sketch.outline(corners, colour, 2.0)
            span = " to ".join(short(each, 3) for each in ends[index : index + 2])
            name = f"{index + 1}: {span}" if side > 9 * (len(span) + 3) else str(index + 1)
            sketch.label((left + side / 2, top + side - 2), name, colour, (0, 1), bold=True)
    if not look.bare:
        sketch.title(f"Depth map{'s' * (study.cascades > 1)}  {study.size} × {study.size}, dark is near the light")
    shadows = shadows_of(pipeline)._replace(shown_at=np.array(places))
    sketch.drawing.scene = SceneLayer(pipeline, IDENTITY, pipeline.arrangement.world_from_mesh, shadows=shadows)
    return sketch.finished()


def _changed(kind: PaneKind, change: Callable[[Figure], Figure]) -> PaneKind:
    return kind._replace(figure=change(kind.figure))


# What moves the boxes, and what changes the maps besides.
_BOXES = ("shadow.azimuth_deg", "shadow.elevation_deg", "shadow.cascades", "shadow.blend")
_WORLD, CUBE, _ = companion_panes(cascades, reads=_BOXES, draw=_draw_cascades, room=_room, crowded=True).kinds
WORLD = _changed(_WORLD, _without_inset)
VIEWPORT = _changed(companion_panes(cascades, reads=["shadow"]).kinds[2], _with_shadows)
MAPS = PaneKind(
    "maps", "Depth maps", maps_figure, attrgetter(*SCENE_FIELDS, *_BOXES, "shadow.size"), True, editable=False
)
