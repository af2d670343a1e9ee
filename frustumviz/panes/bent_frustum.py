"""The frustum of a lens that bends. Its rays are straight, but its sides, and a fisheye's near and far, are curved."""

from functools import lru_cache

import numpy as np

from ..document.pipeline import Pipeline
from ..drawing.sketch import Sketch
from ..drawing.style import Rgba, faded, mixed
from ..geometry.lens_field import RIM_SIDE, LensField
from ..geometry.sight import Sight
from ..geometry.transforms import Array, homogeneous, moved
from ..text import short
from .frustum import draw_broken_edges
from .stages import Stage

# Places along the lines of the picture that are drawn on a dome, and where those lines are.
_ALONG, _RIBS = np.linspace(-1, 1, 49), (-0.5, 0.0, 0.5)
_RULINGS_PER_SIDE = 4


def _pieces(curves: Array) -> Array:
    """(..., K, D) curves to (N, 2, D) pieces, without those that have no place."""
    pieces = np.stack([curves[..., :-1, :], curves[..., 1:, :]], axis=-2).reshape(-1, 2, curves.shape[-1])
    return np.asarray(pieces[np.isfinite(pieces).all(axis=(1, 2))])


@lru_cache(maxsize=4)
def _ribs(field: LensField) -> Array:
    places = np.stack(np.meshgrid(_ALONG, _RIBS), axis=-1)
    return _pieces(field.rays(np.concatenate([places, places[..., ::-1]])))


def section_lines(sight: Sight, depth: float) -> Array:
    """(N, 2, 4) in the world: the outline of what is seen at one depth, or the ribs of a view with no outline."""
    field = sight.field
    rays = _ribs(field) if field.all_round else _pieces(np.concatenate([field.rim, field.rim[:1]]))
    return np.asarray(homogeneous(sight.at_depth(rays, depth)) @ sight.world_from_lens.T)


def _drawn_depths(pipeline: Pipeline, share: float) -> tuple[float, float]:
    near = pipeline.frustum.near
    return near, near + share * (pipeline.reach - near)


def handles_line(pipeline: Pipeline, sight: Sight, share: float) -> Array:
    """(2, 3) in the world: where near and far are dragged by. A dome has no edge that is sure to be in sight."""
    ray = np.array([0.0, 0.0, 1.0]) if sight.radial else sight.field.rim[3 * RIM_SIDE // 2]
    return moved(sight.world_from_lens, np.array([sight.at_depth(ray, at) for at in _drawn_depths(pipeline, share)]))


def dome_share(pipeline: Pipeline) -> float:
    """How much of a fisheye's reach to draw: all of it, unless that would dwarf the scene."""
    near, distance = pipeline.frustum.near, pipeline.document.pose.distance
    end = max(1.3 * distance, 1.4 * near)
    return 1.0 if pipeline.reach <= 1.3 * end else (end - near) / (pipeline.reach - near)


def draw_bent_frustum(
    sketch: Sketch, pipeline: Pipeline, sight: Sight, stage: Stage, share: float, own: Rgba | None = None
) -> None:
    """With `share` of its length on show. A companion's is all in its `own` colour, and its planes go unnamed."""
    style, lit, opacity, field = sketch.style, None if own else sketch.look.highlight, stage.placed, sight.field
    display_from_lens, depths = stage.display_from_world @ sight.world_from_lens, _drawn_depths(pipeline, share)

    def shown(rays: Array, depth: float) -> Array:
        return np.asarray(homogeneous(sight.at_depth(rays, depth)) @ display_from_lens.T)

    broken = share < 1 or pipeline.frustum.infinite
    near, far = (shown(field.rim, depth) for depth in depths)
    if not field.all_round:
        colour = faded(own or (style.accent if lit == "sides" else mixed(style.text, style.muted, 0.5)), opacity)
        edges, width = np.stack([near, far], axis=1), 3.0 if lit == "sides" else 1.4
        if broken:
            draw_broken_edges(sketch, np.concatenate([near[::RIM_SIDE], far[::RIM_SIDE]]), colour, width)
        else:
            sketch.segments(edges[::RIM_SIDE], colour, width)
        rulings = edges.reshape(4, _RULINGS_PER_SIDE, -1, 2, 4)[:, 1:, 0]
        sketch.segments(rulings, faded(colour, 0.25), 1.0)
    for name, rim, depth in (("far", far, depths[1]), ("near", near, depths[0])):
        colour, real = faded(own or style.role(name), opacity), name == "near" or not broken
        loop = np.concatenate([rim, rim[:1]])
        if sight.radial:
            sketch.segments(shown(_ribs(field), depth), faded(colour, 0.9 if lit == name else 0.4), 1.0)
        elif real:
            # From the middle, since the outline may be concave.
            tint = 0.3 if lit == name else 0.1 if name == "far" else 0.07
            sketch.face(np.concatenate([rim.mean(axis=0, keepdims=True), loop]), faded(colour, tint))
        if not field.all_round:
            sketch.segments(_pieces(loop)[:: 1 if real else 2], colour, 3.5 if lit == name else 2.0)
        if own:
            continue
        distance = "∞" if name == "far" and pipeline.frustum.infinite else short(getattr(pipeline.frustum, name), 3)
        text = f"{name} {distance}" + ", drawn nearer" * (not real and not pipeline.frustum.infinite)
        sketch.label(sketch.pixel(rim[5 * RIM_SIDE // 2]), text, colour, (0, -1), bold=True)
