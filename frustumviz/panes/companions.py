"""The three scene panes, for a topic that has companions: they are drawn in the world, and can be looked through."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..document.companions import Companion, Companions, looked_through
from ..document.model import Document
from ..document.pipeline import Pipeline
from ..drawing.model import Drawing
from ..drawing.sketch import Sketch
from ..drawing.style import Look
from ..geometry.transforms import Array, Vec2, moved
from . import frustum, gizmos
from .extent import camera_points
from .kinds import Arrangement, Click, PaneKind, scene_panes, scrubbed_stage
from .observer import world_observer
from .overlays import Overlay
from .picking import pick
from .space import space_figure
from .stages import Stage, cube_stage
from .viewport import viewport_figure

# Draws a topic's companions in the world pane.
Drawer = Callable[[Sketch, Pipeline, Stage], None]


def draw_companion(
    sketch: Sketch, companion: Companion, stage: Stage, *, body: bool = True, share: float | None = None
) -> None:
    """Its frustum and its named body, in its colour. `share` of its length is drawn; by default, what fits."""
    pipeline, colour = companion.pipeline, sketch.style.role(companion.colour)
    if not pipeline.finite:
        return
    # In the cube, only the live camera's frustum is the canonical one.
    stage = replace(stage, canonical=False, cubed=0.0)
    if (corners := frustum.frustum_corners(pipeline, stage)) is not None:
        share = frustum.drawn_share(sketch, pipeline, stage, corners) if share is None else share
        if (sight := stage.sight(pipeline)) is not None:
            from .bent_frustum import draw_bent_frustum

            draw_bent_frustum(sketch, pipeline, sight, stage, share, colour)
        else:
            frustum.draw_frustum(sketch, pipeline, stage, corners, share, colour)
    if body and stage.body > 0:
        gizmos.draw_camera(sketch, pipeline, stage, companion.name, colour)


def with_room_for(stage: Stage, pipeline: Pipeline, points: Array, size: Vec2) -> Stage:
    """Stepped back until these (N, 3) world points are in the pane, unless the user has zoomed or panned it."""
    points = points[np.isfinite(points).all(axis=1)].clip(-1e28, 1e28)
    if not len(points) or stage.body == 0 or stage.seen_by != "world" or not world_observer(pipeline).auto_fit:
        return stage
    shown = moved(stage.display_from_world, np.concatenate([points, camera_points(pipeline)]))
    roomy = stage.vantage.with_room(shown, size, stage.area)
    # The camera's body keeps its size on the screen, so in the world it has grown with that step back.
    eye, arms = shown[len(points)], gizmos.CAMERA_REACH * roomy.half_height * roomy.axes()[:3, :2].T
    roomy = stage.vantage.with_room(np.concatenate([shown, eye + arms, eye - arms]), size, stage.area)
    return replace(stage, vantage=stage.vantage.towards(roomy, stage.body))


def companion_panes(
    companions: Companions,
    overlay: Overlay | None = None,
    *,
    reads: Sequence[str] = (),
    clicked: Click = pick,
    draw: Drawer | None = None,
    room: Callable[[Pipeline], Array] | None = None,
    live_camera: bool = True,
    crowded: bool = False,
) -> Arrangement:
    """As `scene_panes`. The overlay is always given the live pipeline, with the `display` of whichever is seen.

    `draw` and `room` replace the drawing of every companion, and the world points that are kept in the pane.
    """

    def stage_of(pipeline: Pipeline, size: Vec2, look: Look) -> Stage:
        if room is not None:
            points = room(pipeline)
        else:
            points = np.concatenate([np.empty((0, 3)), *(camera_points(c.pipeline) for c in companions(pipeline))])
        return with_room_for(scrubbed_stage(pipeline, size, look), pipeline, points, size)

    def world(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
        stage = stage_of(pipeline, size, look)
        stage = replace(stage, crowded=crowded and stage.seen_by == "world")

        def added(sketch: Sketch, pipeline: Pipeline, display: Array, *, in_picture: bool) -> None:
            if look.camera and stage.outside > 0 and draw is not None:
                draw(sketch, pipeline, stage)
            elif look.camera and stage.outside > 0:
                for companion in companions(pipeline):
                    draw_companion(sketch, companion, stage)
            if overlay is not None:
                overlay(sketch, pipeline, display, in_picture=in_picture)

        hidden = not live_camera and stage.outside > 0 and companions(pipeline)
        return space_figure(pipeline, stage, size, replace(look, camera=False) if hidden else look, added)

    def cube(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
        if (seen := looked_through(pipeline, companions)) is None:
            return space_figure(pipeline, cube_stage(pipeline, size), size, look, overlay)
        stage = replace(cube_stage(seen.pipeline, size), title=f"NDC cube: {seen.name}")
        return space_figure(seen.pipeline, stage, size, look, given_live(pipeline, overlay))

    def viewport(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
        if (seen := looked_through(pipeline, companions)) is None:
            return viewport_figure(pipeline, size, look, overlay)
        drawing = viewport_figure(seen.pipeline, size, look, given_live(pipeline, overlay))
        for index, title in enumerate(drawing.labels[:1]):
            drawing.labels[index] = title._replace(text=title.text.replace("Viewport", f"Viewport: {seen.name}"))
        return drawing

    def changed(kind: PaneKind) -> PaneKind:
        def appearance(document: Document) -> object:
            return kind.appearance(document), document.view.through

        return kind._replace(figure=figures[kind.name], appearance=appearance)

    figures = {"world": world, "ndc": cube, "viewport": viewport}
    usual = scene_panes(reads=reads, clicked=clicked, stage=stage_of)
    return usual._replace(columns=tuple(tuple(map(changed, column)) for column in usual.columns))


def given_live(live: Pipeline, overlay: Overlay | None) -> Overlay:
    """For a companion's picture: what is dragged there must change the live document, and not the derived one."""

    def drawn(sketch: Sketch, pipeline: Pipeline, display: Array, *, in_picture: bool) -> None:
        if overlay is not None:
            overlay(sketch, live, display, in_picture=in_picture)

    return drawn
