"""The declaration of depth."""

from typing import get_type_hints

from ...controls.kinds import needs_plain_depth
from ...document.paths import with_value
from ...document.pipeline import Pipeline
from ...document.scene_edits import with_planes_fitted
from ...drawing.sketch import Sketch
from ...drawing.style import faded, mixed
from ...errors import InputError
from ...geometry.depth import distance_at
from ...geometry.transforms import Array, homogeneous, moved
from ...panes.gizmos import LOOP
from ...panes.kinds import in_a_row, scene_panes
from ...panes.viewport import pairs_seen
from ...text import short
from ..declaration import Setting, Subject, Topic
from ..parts import Button, Column, Custom, Row, Section, Text
from ..probe.overlay import draw_probe, place_probe
from ..probe.trace import probe_distance
from ..sections import PLANES, SETTING
from .advice import headline
from .controls import DEPTH
from .state import DepthStudy

SLICES = 10


def draw_slices(sketch: Sketch, pipeline: Pipeline, display: Array) -> None:
    if pipeline.world_from_camera is None:
        return
    frustum, w_range = pipeline.frustum, pipeline.depth_buffer.w_range
    for index in range(1, SLICES):
        share = index / SLICES
        distance = distance_at(frustum, share) if w_range is None else frustum.near + share * (w_range - frustum.near)
        if (sight := pipeline.sight) is None:
            ends = homogeneous(moved(pipeline.world_from_camera, frustum.section(distance)))[LOOP]
        else:
            from ...panes.bent_frustum import section_lines

            ends = section_lines(sight, distance)
        sketch.segments(ends @ display.T, faded(mixed(sketch.style.near, sketch.style.far, share), 0.75), 1.1)


def _overlay(sketch: Sketch, pipeline: Pipeline, display: Array, *, in_picture: bool) -> None:
    if pipeline.document.depth.slices and not (in_picture or needs_plain_depth(pipeline)):
        draw_slices(sketch, pipeline, display)
    distance = probe_distance(pipeline)
    name = "" if distance is None else f"probe at {short(distance, 3)}"
    draw_probe(sketch, pipeline, display, in_picture=in_picture, name=name)


def _steps_between_pairs(pipeline: Pipeline) -> float | None:
    """How many depth values lie between the surfaces of the worst pair in the z-fighting scene."""
    distances, gaps = pairs_seen(pipeline).T
    return float((gaps / pipeline.depth_buffer.step(distances)).min()) if len(gaps) else None


def _caption(pipeline: Pipeline) -> str:
    if pipeline.document.overridden:
        raise InputError("a pasted matrix has no depth plots; make it an editable camera first")
    if pipeline.near_plane is not None:
        raise InputError("an oblique near plane has no depth plots, since its depth changes across the picture")
    return headline(pipeline)


_SCALE = next(control for control in DEPTH if control.key == "projection.scale")


def _is_scaled(pipeline: Pipeline) -> bool:
    return _SCALE.why_not(pipeline) is None and pipeline.document.projection.scale != 1


def _w_verdict(pipeline: Pipeline) -> str:
    feeding = f"The element that feeds w is {short(pipeline.clip_from_view[3, 2])}"
    if _is_scaled(pipeline):
        scale = short(pipeline.document.projection.scale)
        return f"⚠ {feeding}, so fog and a w-buffer read {scale} times the true distance."
    return _SCALE.why_not(pipeline) or f"{feeding}, so w is the distance, as fog and a w-buffer expect."


_FIT = Button(
    "Fit near and far to the scene",
    "Move the planes up to what is in view",
    with_planes_fitted,
    lambda p: needs_plain_depth(p) is None,
    "chip",
    name="fit",
)
_NORMALISE = Button(
    "Normalise",
    "Divide the matrix by the element that feeds w",
    lambda p: with_value(p.document, "projection.scale", 1.0),
    _is_scaled,
    "primary",
    name="normalise",
)
_W_VERDICT = Text(_w_verdict, lambda p: "error" if _is_scaled(p) else "muted", name="w_verdict")
_PANES = scene_panes(_overlay, reads=["probe"], clicked=place_probe)
_WORLD, _, _VIEWPORT = _PANES.kinds
_PLOTTED = Column(
    [Text("Plot", "strong"), Custom("depth.Curves", name="curves"), "depth.log_distance", "depth.log_step", None],
    width=140,
)

TOPIC = Topic(
    panes=in_a_row(_WORLD, _VIEWPORT)._replace(shares=(45, 55)),
    scene=_PANES,
    sections=[
        Section("Depth buffer", ["depth.format", "depth.picture", *PLANES, "depth.slices", "kind"]),
        Section(
            "How far out must near be?", ["depth.gap", "depth.distance", Custom("depth.Advice", name="advice"), _FIT]
        ),
        Section(
            "Fog, and w as the distance",
            ["projection.scale", "depth.fog depth.w_buffer", _W_VERDICT, Row([_NORMALISE, None])],
            folded=True,
        ),
        SETTING,
    ],
    controls=DEPTH,
    below=Row([Custom("depth.Plots", name="plots", stretch=1), _PLOTTED], 12),
    below_share=0.42,
    subject=Subject(
        "depth",
        "Depth plots",
        caption=_caption,
        painter="depth_plots.paint_depth_plots",
        size=(2000, 750),
        area=1000 * 375,
    ),
    settings={
        "curves": Setting(
            get_type_hints(DepthStudy)["curves"], lambda p, shown: with_value(p.document, "depth.curves", shown)
        )
    },
    measures={"steps_between_pairs": _steps_between_pairs},
)
