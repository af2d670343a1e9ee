"""The world pane and the NDC pane: the same figure, at two stages of the pipeline."""

import math

import numpy as np

from ..document.file_camera import is_untouched, unmoved_camera
from ..document.pipeline import Pipeline
from ..drawing.model import Drawing, Inset, SceneLayer
from ..drawing.sketch import Sketch
from ..drawing.style import Look
from ..geometry.transforms import Array, Vec2
from ..scenes.layout import is_cloud
from . import file_cameras, frustum, gizmos, handles
from .extent import capture_layout, shortened
from .overlays import Overlay
from .rigid import part_placed
from .stages import Stage
from .vertex import draw_vertex
from .viewport import picture_alone

_GHOST = 0.2
# Most of a capture's points are outside any one frustum, and they are its whole scene.
_CAPTURE_GHOST = 0.7


def _scene_layer(pipeline: Pipeline, stage: Stage, pane_from_world: Array) -> SceneLayer:
    meshes, presence = pipeline.arrangement.world_from_mesh, None
    if stage.placed < 1 or stage.model is not None:
        index = pipeline.scene.names.index(pipeline.selected)
        model = part_placed(pipeline, stage.placed) if stage.model is None else stage.model
        meshes = meshes.copy()
        meshes[index] = model @ pipeline.convention.world_from(pipeline.scene.frame)
        presence = np.full(len(meshes), stage.placed if stage.model is None else 0.0)
        presence[index] = 1
    ghost = _GHOST if capture_layout(pipeline) is None or not is_cloud(pipeline.scene) else _CAPTURE_GHOST
    sight = stage.sight(pipeline)
    return SceneLayer(pipeline, pane_from_world, meshes, ghost * stage.outside, presence=presence, sight=sight)


def space_figure(pipeline: Pipeline, stage: Stage, size: Vec2, look: Look, overlay: Overlay | None) -> Drawing:
    sketch = Sketch(size, look, stage.vantage.pane_from_display(size))
    if np.isfinite(stage.display_from_world).all():
        sketch.drawing.scene = _scene_layer(pipeline, stage, sketch.pane_from_display @ stage.display_from_world)
    if look.bare:
        return sketch.finished()
    sketch.title(stage.title, *stage.captions, *_warnings(pipeline, stage))
    gizmos.draw_grid(sketch, pipeline, stage)
    corners = frustum.frustum_corners(pipeline, stage)
    drawn = 1.0 if corners is None else frustum.drawn_share(sketch, pipeline, stage, corners)
    if (sight := stage.sight(pipeline)) is not None and sight.radial:
        from .bent_frustum import dome_share

        drawn = max(drawn, dome_share(pipeline))
    drawn = file_cameras.live_share(pipeline, stage, drawn)
    # Its own small frustum, with its photo, then stands for the camera's body and for its picture.
    among_others = stage.grid == 1 and capture_layout(pipeline) is not None and unmoved_camera(pipeline) is not None
    sketch.frustum = None if corners is None else shortened(corners, drawn)
    # Planes that nobody has set, or can drag, would only cover the neighbours.
    plain = among_others and not look.live and not look.highlight and is_untouched(pipeline)
    if corners is not None and stage.placed > 0 and look.camera and not plain:
        if sight is not None:
            from .bent_frustum import draw_bent_frustum

            draw_bent_frustum(sketch, pipeline, sight, stage, drawn)
        else:
            frustum.draw_frustum(sketch, pipeline, stage, corners, drawn)
        if stage.body == 1 and stage.model is None and not among_others and pipeline.sight is None:
            # An oblique plane is part of the world, as a mirror is, and no picture plane.
            oblique = pipeline.near_plane is not None
            sketch.drawing.inset = None if oblique else _picture_on_near_plane(sketch, pipeline, corners[:4])
    if overlay is not None and pipeline.finite and sketch.drawing.scene is not None and stage.placed == 1:
        overlay(sketch, pipeline, stage.display_from_world, in_picture=False)
    if among_others or stage.crowded:
        gizmos.draw_corner_axes(sketch, stage)
    else:
        gizmos.draw_axes(sketch, stage.axes)
    if stage.body > 0 and look.camera and not among_others:
        gizmos.draw_camera(sketch, pipeline, stage)
    if stage.grid == 1 and stage.placed == 1 and stage.model is None and look.camera:
        file_cameras.draw_file_cameras(sketch, pipeline, stage)
        gizmos.draw_selection(sketch, pipeline, stage)
        if not plain:
            handles.add_camera_handles(sketch, pipeline, drawn)
    draw_vertex(sketch, pipeline, stage)
    return sketch.finished()


def _warnings(pipeline: Pipeline, stage: Stage) -> list[str]:
    if not pipeline.finite:
        return ["A cell is not a number, so nothing is drawn"]
    no_frustum = pipeline.corners is None and stage.grid == 1
    return ["No frustum can be worked out from these matrices"] if no_frustum else []


def _picture_on_near_plane(sketch: Sketch, pipeline: Pipeline, near_face: Array) -> Inset | None:
    corners = near_face @ sketch.pane_from_display.T
    if not (corners[:, 3] > 0).all():
        return None
    seen = corners[:, :2] / corners[:, 3:] * np.array(sketch.size) / 2
    # As many pixels as the face covers, in steps, so that its buffer is seldom made anew.
    width, height = (float(np.clip(np.ceil(np.hypot(*(seen[end] - seen[0])) / 32) * 32, 32, 512)) for end in (1, 3))
    # As it grows it turns to glass, or it would hide the very objects that the near plane is slicing.
    (x1, y1), (x2, y2) = seen[2] - seen[0], seen[3] - seen[1]
    share = abs(x1 * y2 - x2 * y1) / 2 / (sketch.size[0] * sketch.size[1])
    # It is no smaller beside those objects when the pane has stepped back to make room for it.
    breadth = math.dist(near_face[0].tolist(), near_face[2].tolist()) / pipeline.document.pose.distance
    growth = max((share - 0.015) / 0.055, (breadth - 0.6) / 0.6)
    opacity = 0.94 - 0.72 * min(1.0, max(0.0, growth))
    return Inset(picture_alone(pipeline, (width, height), sketch.look), corners, opacity)
