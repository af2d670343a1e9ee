"""A figure as plain data: a scene, lines, faces and labels. Pixels are logical, from the top left."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..document.model import Document
from ..document.pipeline import Pipeline
from ..geometry.transforms import Array, Vec2
from ..scenes.cameras import CameraSet
from .cards import Card
from .style import Look, Rgba

if TYPE_CHECKING:
    from ..geometry.sight import Sight
    from .shadows import Shadows


class Layer(IntEnum):
    BEHIND = 0
    # Among the scene's objects, and hidden by them.
    AMONG = 1
    ON_TOP = 2


# Columns of a line: two ends as pixel x, pixel y and pane depth; a colour; the width; and the dash length, 0 if solid.
# Ends are round, so a line of no length is a dot.
START, END, COLOUR, WIDTH = slice(0, 3), slice(3, 6), slice(6, 10), 10
_GRASP_PX = 11.0
# Planes in a pane's clip space, positive inside.
PANE_SIDES = np.array([[1.0, 0, 0, 1], [-1, 0, 0, 1], [0, 1, 0, 1], [0, -1, 0, 1]])
# (height, width, 3) from the top left.
Pixels = NDArray[np.uint8]


class Face(NamedTuple):
    """A polygon, (N, 4) in the pane's clip space. It must be convex in a pane that OpenGL draws."""

    corners: Array
    colour: Rgba
    layer: Layer


class Label(NamedTuple):
    """Text beside a point, on the side that `away` points to. Earlier labels get the better places."""

    at: Vec2
    text: str
    colour: Rgba
    away: Vec2 = (1.0, -1.0)
    bold: bool = False
    # A fixed label is left out, rather than moved, when its place is taken.
    fixed: bool = False


class Handle(NamedTuple):
    """Something to drag. `moved_to` gives the document with the handle at another pixel."""

    at: Vec2
    hint: str
    moved_to: Callable[[float, float], Document]


class SceneLayer(NamedTuple):
    """The scene's meshes, vivid inside the camera's six planes."""

    pipeline: Pipeline
    pane_from_world: Array
    world_from_mesh: Array
    # Opacity of what lies outside.
    ghost: float = 0.0
    # The final picture: it has the camera's own depth buffer, and its fog.
    final: bool = False
    # How much of each object is there, 0..1. None is all of each.
    presence: Array | None = None
    # What a lens that bends sees is vivid, in place of what the planes hold.
    sight: "Sight | None" = None
    # The picture is taken through that lens, and this places it. `pane_from_world` is then the pinhole part's.
    pane_from_picture: Array | None = None
    # A light that casts shadows takes the place of the usual one.
    shadows: "Shadows | None" = None

    def pixels(self, world: Array, size: Vec2) -> Array:
        """(..., 4) points to (..., 2) pixels of the pane. NaN where there is no image."""
        if self.sight is None or self.pane_from_picture is None:
            clip = world @ self.pane_from_world.T
            return to_pixels(np.where(clip[..., 3:] > 0, clip, np.nan), size)[..., :2]
        return pixels_at(self.sight.places(world), self.pane_from_picture, size)

    def direction_at(self, x: float, y: float, size: Vec2) -> Array | None:
        """In the axes of the lens that the picture is taken through. None where no ray lands, or with no such lens."""
        if self.sight is None or self.pane_from_picture is None:
            return None
        place = (from_pixel(x, y, 0, size) - self.pane_from_picture[:, 3])[:2] / self.pane_from_picture.diagonal()[:2]
        direction = self.sight.field.rays(place)
        return direction if np.isfinite(direction).all() else None

    def sees(self, world: Array) -> np.ndarray:
        """Whether (..., 4) points are vivid."""
        if self.sight is None:
            return np.asarray((world @ self.pipeline.unit_planes.T >= 0).all(axis=-1))
        return self.sight.sees(world)


class Inset(NamedTuple):
    """Another drawing, on a quadrilateral: (4, 4) in the pane's clip space, anticlockwise from its bottom left."""

    drawing: "Drawing"
    corners: Array
    opacity: float


class Subpicture(NamedTuple):
    """Another drawing of the same size, which shows within an outline. Its labels, inset and photos do not.

    The outline is a convex polygon, (N, 4) in the pane's clip space. It lies over its layer's faces and under its
    lines. AMONG the scene's objects, it hides them and is hidden as a surface there would be, unless a lens bends them.
    """

    drawing: "Drawing"
    outline: Array
    layer: Layer = Layer.BEHIND
    # Which of red, green and blue it writes.
    channels: tuple[bool, bool, bool] = (True, True, True)


class Photos(NamedTuple):
    """Some cameras' photos, each on a quadrilateral like an inset's. Whoever draws them fetches the pixels."""

    cameras: CameraSet
    indices: tuple[int, ...]
    corners: Array
    layer: Layer
    opacity: float = 1.0
    # None for one that has not been read.
    pixels: tuple[Pixels | None, ...] = ()


class Equation(NamedTuple):
    """Cards, and the signs between them, in a band of this height along the pane's bottom."""

    terms: tuple[Card | str, ...]
    height: float


@dataclass
class Drawing:
    size: Vec2
    look: Look
    background: Rgba
    lines: dict[Layer, Array] = field(default_factory=dict)
    faces: list[Face] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    scene: SceneLayer | None = None
    inset: Inset | None = None
    subpictures: list[Subpicture] = field(default_factory=list)
    photos: Photos | None = None
    # A file's cameras that are drawn: their indices, and (K, 5, 4) rims and eyes in the pane's clip space.
    frusta: tuple[NDArray[np.intp], Array] | None = None
    equation: Equation | None = None
    handles: dict[str, Handle] = field(default_factory=dict)

    @property
    def scenes(self) -> list[SceneLayer]:
        """Its own and its subpictures'."""
        inner = [scene for each in self.subpictures for scene in each.drawing.scenes]
        return inner if self.scene is None else [self.scene, *inner]

    @property
    def flat(self) -> bool:
        """Whether it is only lines, faces and labels, which need no OpenGL."""
        return self.scene is None and not self.subpictures

    def handle_near(self, x: float, y: float) -> str | None:
        gaps = {name: float(np.hypot(each.at[0] - x, each.at[1] - y)) for name, each in self.handles.items()}
        return min((name for name in gaps if gaps[name] <= _GRASP_PX), key=gaps.__getitem__, default=None)


def to_pixels(clip: Array, size: Vec2) -> Array:
    """(..., 4) in a pane's clip space, with w > 0, to pixel x, pixel y and depth."""
    half_width, half_height = size[0] / 2, size[1] / 2
    return np.asarray(clip[..., :3] / clip[..., 3:] * (half_width, -half_height, 1) + (half_width, half_height, 0))


def pixels_at(places: Array, pane_from_picture: Array, size: Vec2) -> Array:
    """(..., 2) places in a picture, from -1 to 1 with y up, to pixels of the pane."""
    clip = places * pane_from_picture.diagonal()[:2] + pane_from_picture[:2, 3]
    return np.asarray((clip * (1, -1) + 1) * (size[0] / 2, size[1] / 2))


def from_pixel(x: float, y: float, depth: float, size: Vec2) -> tuple[float, ...]:
    return (2 * x / size[0] - 1, 1 - 2 * y / size[1], depth, 1)
