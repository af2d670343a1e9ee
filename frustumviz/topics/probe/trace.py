"""One point's way through the pipeline, and the arithmetic of each step."""

import math
from itertools import compress

import numpy as np

from ...document.pipeline import Pipeline
from ...document.projected import ProjectedPoint
from ...drawing.markup import escaped
from ...geometry.clipping import SIDES
from ...geometry.near_plane import NearPlane
from ...geometry.rays import Ray, pixel_ray
from ...geometry.sight import Sight
from ...geometry.transforms import Array, inverse, moved
from ...text import MINUS, operand, pixel, pixel_coordinate, short, without_dust

SPACES = ("Local", "World", "View", "Clip", "NDC", "Window")
# What a few products and an inverse leave of a zero, as a share of the other coordinates.
_DUST = 1e-12
SIDE_WORDS = dict(
    zip(
        SIDES,
        (
            "above the top",
            "below the bottom",
            "right of the picture",
            "left of the picture",
            "nearer than near",
            "beyond far",
        ),
        strict=True,
    )
)


class PointTrace(ProjectedPoint):
    @property
    def local(self) -> Array | None:
        """In the selected object's frame."""
        undo = inverse(self.pipeline.world_from_local)
        return None if undo is None else undo @ self.world

    @property
    def outcode(self) -> str | None:
        return self.pipeline.planes.outcode(self.world) if self.pipeline.finite else None

    @property
    def distance(self) -> float | None:
        """In front of the eye plane. A direction has none, nor has any point under a view that is not finite."""
        if self.world[3] == 0 or not np.isfinite(self.view[2]):
            return None
        return float(self.pipeline.convention.forward * self.view[2] / self.world[3])

    @property
    def depth_step(self) -> float | None:
        """What the depth buffer can resolve here, in world units. Nothing is stored outside near and far."""
        if self.distance is None or self.pipeline.document.overridden or (self.outcode or "")[4:] != "00":
            return None
        if (oblique := self.pipeline.near_plane) is not None:
            return self._step_along_ray(oblique)
        frustum = self.pipeline.frustum
        return float(self.pipeline.depth_buffer.step(min(max(self.distance, frustum.near), frustum.far)))

    def _step_along_ray(self, oblique: NearPlane) -> float | None:
        """Each ray meets an oblique near plane, and its far plane, at distances of its own."""
        pipeline, distance = self.pipeline, self.distance
        if distance is None or self.ndc is None or self.clip[3] <= 0:
            return None
        plane, volume = oblique.plane / (oblique.plane @ oblique.corner), pipeline.volume
        span, depth = volume.z_far - volume.z_near, float(self.ndc[2])
        if pipeline.frustum.orthographic:
            ray = pipeline.convention.view_from_physical_view @ np.negative([*pipeline.frustum.slant, 1, 0])
            b = span * float(plane @ ray)
            terms = (depth - b * distance, b)
        else:
            b = span * plane[3] / pipeline.document.projection.scale
            terms = (depth - b / distance, b)
        return float(pipeline.depth_buffer._replace(terms=terms).step(distance))

    @property
    def drawn_at(self) -> Array | None:
        """Its window coordinates, through the lens if that bends."""
        pipeline = self.pipeline
        if pipeline.sight is None:
            return self.window
        x, y = pipeline.sight.places(self.world).tolist()
        window = moved(pipeline.window_from_ndc, np.array([x, y * pipeline.convention.ndc_y, 0.0]))
        return window[:2] if np.isfinite(window).all() else None

    def ray(self) -> Ray | None:
        """What this point's pixel unprojects into. None for a point with no image."""
        pipeline = self.pipeline
        if (sight := pipeline.sight) is not None:
            return None if self.drawn_at is None else sight.ray_along(sight.in_lens(self.world)[:3])
        if self.window is None or self.clip[3] <= 0:
            return None
        window_from_world = pipeline.window_from_ndc @ pipeline.clip_from_world
        return pixel_ray(window_from_world, self.window[0], self.window[1], reversed_z=pipeline.volume.reversed_z)

    def coordinates(self) -> dict[str, Array | None]:
        return dict(zip(SPACES, (self.local, self.world, self.view, self.clip, self.ndc, self.window), strict=True))

    def written(self, space: str) -> list[str]:
        """A space's coordinates, as the table and the arithmetic both give them. None of them, if undefined."""
        if (values := self.coordinates()[space]) is None:
            return []
        if space == "Window":
            return [*map(pixel_coordinate, values[:2]), short(without_dust([values[2], 1], _DUST)[0], 5)]
        # x, y and z are measured against w, which is 1 after the divide. A small w is never dust: it is the divisor.
        x, y, z, *_ = without_dust([*values, 1][:4], _DUST)
        return [short(each, 5) for each in (x, y, z, *values[3:])]

    def arithmetic(self, space: str) -> tuple[str, list[str]]:
        """How a space's coordinates come from those of the space before: a heading, and a formula for each."""
        pipeline, name = self.pipeline, escaped(self.pipeline.selected)
        if space in ("Local", "World") and self.local is None:
            return f"$M$ flattens {name}, so it has no inverse and no local point can be found.", []
        if space in ("NDC", "Window") and self.ndc is None:
            return "$w$ is 0 or not a number, so there is nothing to divide by.", []
        if space == "NDC":
            *tops, w = self.written("Clip")
            heading = r"The perspective divide: $\text{NDC} = \text{clip} / w$"
            workings = [rf"\frac{{{top}}}{{{w}}}" for top in tops]
        else:
            words, symbol, source, matrix = {
                "Local": (f"Into the frame of {name}", "M^{-1}", "World", inverse(pipeline.world_from_local)),
                "World": ("The model matrix", "M", "Local", pipeline.world_from_local),
                "View": ("The view matrix", "V", "World", pipeline.view_from_world),
                "Clip": ("The projection matrix", "P", "View", pipeline.clip_from_view),
                "Window": ("The viewport matrix", "W", "NDC", pipeline.window_from_ndc),
            }[space]
            assert matrix is not None
            vector = source if source == "NDC" else source.lower()
            heading = rf"{words}: $\text{{{space.lower()}}} = {symbol} \cdot \text{{{vector}}}$"
            workings = [_sum_of_products(row, [*self.written(source), "1"][:4]) for row in matrix]
        lines = zip("xyzw", workings, self.written(space), strict=False)
        return heading, [f"${axis} = {working} = {result}$" for axis, working, result in lines]

    def verdict(self) -> str:
        """What happens to the point, and why."""
        if self.outcode is None:
            return "The matrix holds a cell that is not a number, so every point is lost."
        if (sight := self.pipeline.sight) is not None:
            return self._verdict_through(sight)
        if self.world[3] == 0:
            if self.window is None:
                return (
                    "With w = 0 this is a direction. Lines along it stay parallel in this picture: no vanishing point."
                )
            return f"With w = 0 this is a direction. All lines along it meet at pixel {pixel(self.window)}."
        if self.pipeline.document.overridden and self.clip[3] <= 0 < (self.distance or 0):
            return (
                f"The point is in front of the eye, but the pasted matrix gives it w = {short(self.clip[3], 5)}. "
                "Only points with w > 0 are drawn, so it is clipped."
            )
        if self.window is None:
            return "On the eye plane, w = 0: the divide is undefined. The point is clipped before it gets there."
        if self.clip[3] < 0:
            return (
                "Behind the eye, w is negative. Dividing by it flips x and y, so the point would seem to be in front, "
                "on the opposite side. That is why clipping comes before the divide."
            )
        sides = [words for bit, words in zip(self.outcode, SIDE_WORDS.values(), strict=True) if bit == "1"]
        if sides:
            return f"Clipped: it is {' and '.join(sides)} (outcode {self.outcode})."
        return f"Inside the frustum: it is drawn at pixel {pixel(self.window)}."

    def _verdict_through(self, sight: Sight) -> str:
        if (window := self.drawn_at) is None:
            return "The lens gives it no image: it is further from the axis than the model's last ray."
        aside = " The table follows $P$, which leaves the bending out."
        if self.world[3] == 0:
            return f"With w = 0 this is a direction. The lens bends all lines along it to pixel {pixel(window)}.{aside}"
        left, bottom, right, top, _, near, far = (sight.margins(self.world) < 0).tolist()
        sides = list(compress(SIDE_WORDS.values(), (top, bottom, right, left, near, far)))
        if sides or not sight.sees(self.world):
            return f"Not seen through the lens: it is {' and '.join(sides) or 'outside the picture'}.{aside}"
        return f"Seen through the lens: it is drawn at pixel {pixel(window)}.{aside}"


def _sum_of_products(row: Array, numbers: list[str]) -> str:
    pairs = zip(without_dust(row), numbers, strict=True)
    # Zero times NaN is not zero, so such a term stays.
    terms = [f"{operand(a)} × {f'({b})' if b[0] == MINUS else b}" for a, b in pairs if a != 0 or b == "undefined"]
    return " + ".join(terms) or "0"


def probe_distance(pipeline: Pipeline) -> float | None:
    """As near and far measure it: along the view direction, or from a fisheye's eye. A direction has none."""
    x, y, z, w = (pipeline.view_from_world @ pipeline.probe_world).tolist()
    if not w:
        return None
    radial = pipeline.sight is not None and pipeline.sight.radial
    return float(math.hypot(x, y, z) / abs(w) if radial else pipeline.convention.forward * z / w)
