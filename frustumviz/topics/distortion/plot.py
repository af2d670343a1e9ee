"""The plot of radius against angle, beside the pinhole's."""

import math

import numpy as np

from ...document.lens_effects import corner_radius, focal_pixels, image_radius, turns_back
from ...document.pipeline import Pipeline
from ...drawing.model import Drawing, Layer
from ...drawing.sketch import Sketch, pairs, round_step
from ...drawing.style import Look, Rgba, mixed
from ...geometry.clipping import clip_segments
from ...geometry.lens_angles import with_ones
from ...geometry.transforms import Array, Vec2
from ...text import short
from .grid import without_lens
from .words import no_lens

# Left, top, right and bottom.
_MARGINS = (52.0, 34.0, 24.0, 42.0)
_ANGLE_STEPS = (1, 2, 5, 10, 15, 30)
_POINTS = 97


class _Axes:
    """Degrees across and pixels up. Their ends follow from K alone, so they hold still while a term is dragged."""

    def __init__(self, sketch: Sketch, pipeline: Pipeline) -> None:
        self.sketch, corner = sketch, corner_radius(pipeline)
        self.focal = abs(float(focal_pixels(pipeline)[0]))
        narrow = pipeline.distortion.row.family == "perspective"
        widest = min(math.degrees(2 * math.atan(corner)), 90) if narrow else min(math.degrees(1.5 * corner), 180)
        highest = 1.5 * corner * self.focal
        self._steps = (next(each for each in _ANGLE_STEPS if 6 * each >= widest), round_step(highest / 5))
        self.ends = np.ceil(np.array([widest, highest]) / self._steps) * self._steps
        left, top, right, bottom = _MARGINS
        width, height = max(sketch.size[0] - left - right, 1), max(sketch.size[1] - top - bottom, 1)
        self._origin, self._sides = np.array([left, top + height]), np.array([width, -height])

    def pixel(self, degrees: float, pixels: float) -> Vec2:
        return pairs(self._origin + self._sides * [(degrees, pixels)] / self.ends)[0]

    def draw(self) -> None:
        sketch, style, (widest, highest) = self.sketch, self.sketch.style, self.ends.tolist()
        for axis, step in enumerate(self._steps):
            for value in (step * np.arange(round(self.ends[axis] / step) + 1)).tolist():
                line = ((value, 0), (value, highest)) if axis == 0 else ((0, value), (widest, value))
                ends = [self.pixel(*end) for end in line]
                sketch.stroke(ends, mixed(style.pane, style.muted, 0.16 if value else 1), layer=Layer.BEHIND)
                text, away = (f"{value:g}°", (0, 1)) if axis == 0 else (short(value), (-1, 0))
                sketch.label(ends[0], text * bool(value or not axis), style.muted, away, fixed=True)
        x, y = self.pixel(widest / 2, 0)
        sketch.label((x, y + 17), "A ray's angle from the axis", style.muted, (0, 1), fixed=True)

    def curve(self, angles: Array, radii: Array, colour: Rgba, width: float, *, broken: bool = False) -> Vec2 | None:
        """Returns a place for its name, near where it leaves the plot."""
        points = np.column_stack([np.degrees(angles), radii * self.focal]) / self.ends
        ends = np.stack([points[:-1], points[1:]], axis=1)[:: 1 + broken]
        box = np.array([[0, 1, 0], [0, -1, 1], [-1, 0, 1]])
        # A segment that runs from above the plot to below it crosses a pole.
        real = (np.abs(ends) < 1e9).all(axis=(1, 2)) & ~((ends[:, 0, 1] > 1) & (ends[:, 1, 1] < 0))
        ends = self._origin + self._sides * clip_segments(with_ones(ends[real]), box)[0][..., :2]
        self.sketch.strokes(ends, colour, width, Layer.AMONG)
        return pairs(ends[int(0.93 * len(ends))])[0] if len(ends) else None


def radius_figure(pipeline: Pipeline, size: Vec2, look: Look) -> Drawing:
    sketch, style, lens = Sketch(size, look), look.style, pipeline.distortion
    along = " along the horizon" if lens.row.family == "panorama" else ""
    sketch.title(f"Pixels from the centre{along}")
    if reason := no_lens(pipeline):
        return without_lens(sketch, reason)
    axes = _Axes(sketch, pipeline)
    axes.draw()
    widest, fold, corner = math.radians(axes.ends[0]), lens.widest_angle, corner_radius(pipeline) * axes.focal
    if not along:
        sketch.stroke(
            [axes.pixel(0, corner), axes.pixel(axes.ends[0], corner)], style.muted, dash=4, layer=Layer.BEHIND
        )
        sketch.label(axes.pixel(0, corner), "the picture's corner", style.muted, (1, -1))
    angles = np.linspace(0, min(widest, math.atan(axes.ends[1] / axes.focal)), _POINTS)
    pinhole = axes.curve(angles, np.tan(angles), style.muted, 1.6)
    angles = np.linspace(0, min(widest, fold * (1 - 1e-12)), _POINTS)
    own = axes.curve(angles, lens.radius(angles), style.accent, 2.4)
    if turns_back(lens) and fold < widest:
        angles = np.linspace(fold, min(widest, math.pi / 2 if lens.row.family == "perspective" else math.pi), 41)
        axes.curve(angles, lens.radius(angles), style.error, 1.6, broken=True)
        at = axes.pixel(math.degrees(fold), min(image_radius(lens) * axes.focal, axes.ends[1]))
        sketch.dot(at, style.error, 4)
        sketch.label(at, f"folds back at {math.degrees(fold):.1f}°", style.error, (1, -1), bold=True)
    if not lens.bends:
        sketch.label(own, "this lens is a pinhole", style.accent, (1, 1), bold=True)
    elif own is not None and pinhole is not None:
        side = 1 if own[0] >= pinhole[0] or own[1] > pinhole[1] + 30 else -1
        sketch.label(own, "this lens", style.accent, (0.3 * side, side) if side > 0 else (-1, 0), bold=True)
        sketch.label(pinhole, "pinhole", style.muted, (-side, 0), bold=True)
    return sketch.finished()
