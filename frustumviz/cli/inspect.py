"""`frustumviz inspect`: a camera's numbers."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

from ..document.lens_effects import angles_of_view, word_on_p
from ..document.model import View
from ..document.paths import with_value
from ..document.pipeline import Pipeline
from ..errors import blaming
from ..geometry.depth import FORMAT_TITLES
from ..geometry.transforms import check_finite, homogeneous
from ..topics.probe.trace import PointTrace
from . import camera
from .lens_fields import lens_fields
from .parsing import number
from .strict_json import strict

_MATRICES = ("model", "view", "projection", "viewport")


def declare(parser: ArgumentParser) -> None:
    camera.declare(parser)
    parser.add_argument("--point", type=number, nargs=3, metavar=camera.XYZ, help="a world point to follow")
    about = "the buffer for the point's depth_step; by default unorm24"
    parser.add_argument("--depth-format", type=str.lower, choices=list(FORMAT_TITLES), help=about)
    parser.add_argument("--json", action="store_true", help="print strict JSON; what is undefined is null")


def _companions(pipeline: Pipeline, topics: Sequence[str]) -> list[dict[str, Any]]:
    """Those of the open topic, and of these."""
    # The opening topic has none, and loading it would take a fifth of the command's time.
    if pipeline.document.view.topic == View().topic and not topics:
        return []
    from ..topics.registry import topic_named

    return [
        {"name": each.name, "view": each.pipeline.view_from_world, "projection": each.pipeline.clip_from_view}
        for topic in dict.fromkeys([pipeline.document.view.topic, *topics])
        for each in topic_named(topic).companions(pipeline)
    ]


def report(pipeline: Pipeline, point: list[float] | None, topics: Sequence[str] = ()) -> dict[str, Any]:
    document, frustum = pipeline.document, pipeline.frustum
    fov_x, fov_y = (None, None) if frustum.orthographic else frustum.fov_deg()
    shape = {"near": frustum.near, "far": frustum.far, "fov_x_deg": fov_x, "fov_y_deg": fov_y, "aspect": frustum.aspect}
    place = {"eye": document.pose.eye, "target": document.pose.target, "up": document.pose.up}
    fields: dict[str, Any] = {
        "convention": document.convention,
        "model": pipeline.world_from_local,
        "view": pipeline.view_from_world,
        "projection": pipeline.clip_from_view,
        "viewport": pipeline.window_from_ndc,
        # A pasted matrix stands in for the camera, whose numbers then say nothing about it.
        **(shape if document.pasted_projection is None else dict.fromkeys(shape)),
        **(place if document.pasted_view is None else dict.fromkeys(place)),
        "reversed_z": document.projection.reversed_z,
        "resolution": document.viewport.resolution,
        "companions": _companions(pipeline, topics),
    }
    if pipeline.near_plane is not None:
        fields["near_plane"] = document.projection.near_plane
    if (oblique := document.projection.oblique) is not None and document.pasted_projection is None:
        fields["oblique"] = {"angle_deg": oblique.angle_deg, "scale": oblique.scale}
    if pipeline.distortion.bends:
        fields["lens"] = lens_fields(pipeline.distortion, angles_of_view(pipeline)) | {"note": word_on_p(pipeline)}
    if point is not None:
        trace = PointTrace.of(pipeline, homogeneous(point))
        fields["point"] = {
            "world": point,
            "view": trace.view[:3],
            "clip": trace.clip,
            "ndc": trace.ndc,
            "window": trace.window,
            "pixel": trace.pixel,
            "outcode": trace.outcode,
            "depth_step": trace.depth_step,
        }
    return strict(fields)


def _words(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(_words(each) for each in value)
    if isinstance(value, dict):
        return ", ".join(f"{key} {_words(each)}" for key, each in value.items())
    if isinstance(value, float):
        return f"{value:.9g}"
    return "undefined" if value is None else str(value).lower()


def _print_text(pipeline: Pipeline, fields: dict[str, Any]) -> None:
    if fields["near"] is not None and pipeline.frustum.infinite:
        fields["far"] = "inf"
    for key, value in fields.items():
        if key not in (*_MATRICES, "lens", "point", "companions"):
            print(f"{key:12}{_words(value)}")
    if lens := fields.get("lens"):
        print(f"\nlens {lens['model']}. {lens['note']}")
        for key, value in (lens["terms"] | {key: lens[key] for key in ("skew", "fov_x_deg", "fov_y_deg")}).items():
            print(f"  {key:12}{_words(value)}")
    matrices = {key: fields[key] for key in _MATRICES}
    matrices |= {f"{each['name']}: {key}": each[key] for each in fields["companions"] for key in ("view", "projection")}
    for key, rows in matrices.items():
        print(f"\n{key}, for column vectors")
        for row in rows:
            print(" ".join(f"{_words(cell):>16}" for cell in row))
    if "point" in fields:
        print("\npoint")
        for key, value in fields["point"].items():
            print(f"  {key:12}{_words(value)}")


def run(options: Namespace) -> int:
    with blaming("--point"):
        check_finite("the coordinates", options.point or ())
    pipeline = camera.opened_from(options).pipeline
    if options.depth_format is not None:
        pipeline = pipeline.with_document(with_value(pipeline.document, "depth.format", options.depth_format))
    fields = report(pipeline, options.point, camera.topics_asked(options))
    if options.json:
        print(json.dumps(fields, allow_nan=False))
    else:
        _print_text(pipeline, fields)
    return 0
