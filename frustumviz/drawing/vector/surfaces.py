"""The scene's triangles and points, lit, cut and projected as the shaders do it."""

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry.transforms import Array, Vec2, homogeneous
from ...scenes.model import Scene
from .. import lighting
from ..model import PANE_SIDES, SceneLayer, to_pixels
from ..style import Look
from . import bending
from .triangles import LEAST_AREA, areas, beyond, within

MOST_PRIMITIVES = 50_000
# Columns of a vertex before it is projected.
WORLD, COLOUR, PRESENCE, _MIRROR = slice(0, 4), slice(4, 7), 7, 8
PANE_VOLUME = np.concatenate([PANE_SIDES, [[0, 0, 1, 1], [0, 0, -1, 1]]])


class Projected(NamedTuple):
    """N shapes of K corners: (N, K, 3) pixels and depths, and (N, K, columns) vertices."""

    pixels: Array
    vertices: Array


def check_fits(scene: Scene) -> None:
    if scene.primitives > MOST_PRIMITIVES:
        raise InputError(
            f"the scene has {scene.primitives:,} triangles and points, and a vector figure holds at most "
            f"{MOST_PRIMITIVES:,}; export a PNG, or simplify the mesh"
        )


def _unit(vectors: Array) -> Array:
    scaled = vectors / np.maximum(np.abs(vectors).max(axis=-1, keepdims=True), 1e-300)
    return np.asarray(scaled / np.maximum(np.linalg.norm(scaled, axis=-1, keepdims=True), 1e-300))


def placed(layer: SceneLayer) -> tuple[Array, Array]:
    """The lit triangles (N, 3, columns) and the points (N, 1, columns) of every object that is present."""
    objects, physical = layer.pipeline.scene.objects, layer.pipeline.convention.physical_from_world[:3, :3]
    flat = any(each.mesh.normals is None and len(each.mesh.faces) for each in objects)
    presences = np.ones(len(objects)) if layer.presence is None else layer.presence
    triangles, points = [np.empty((0, 3, _MIRROR + 1))], [np.empty((0, 1, _MIRROR + 1))]
    for each, matrix, presence in zip(objects, layer.world_from_mesh, presences, strict=True):
        if presence == 0:
            continue
        mesh = each.mesh
        vertices = np.zeros((len(mesh.vertices), _MIRROR + 1))
        vertices[:, WORLD], vertices[:, PRESENCE] = homogeneous(mesh.vertices) @ matrix.T, presence
        vertices[:, COLOUR] = np.asarray(each.colour if mesh.colours is None else mesh.colours) / 255
        if not len(mesh.faces):
            points.append(vertices[:, None])
        elif flat or mesh.normals is None:
            corners = vertices[mesh.faces]
            edges = _unit((corners[:, 1:, :3] - corners[:, :1, :3]) @ physical.T)
            light = lighting.brightness(_unit(np.cross(edges[:, 0], edges[:, 1])), two_sided=True)
            corners[..., COLOUR] *= light[:, None, None]
            triangles.append(corners)
        else:
            axes = (physical @ matrix[:3, :3]).T
            cofactors = np.cross(axes[[1, 2, 0]], axes[[2, 0, 1]])
            vertices[:, _MIRROR] = mirror = -1 if axes[0] @ cofactors[0] < 0 else 1
            vertices[:, COLOUR] *= lighting.brightness(_unit(mirror * mesh.normals @ cofactors), two_sided=False)[
                :, None
            ]
            triangles.append(vertices[mesh.faces])
    return np.concatenate(triangles), np.concatenate(points)


def _pane_planes(layer: SceneLayer) -> Array:
    if layer.pane_from_picture is not None:
        return np.empty((0, 4))
    return np.asarray((PANE_SIDES if layer.final else PANE_VOLUME) @ layer.pane_from_world)


def _projected(vertices: Array, layer: SceneLayer, size: Vec2) -> Projected:
    if layer.sight is not None and layer.pane_from_picture is not None:
        pixels, whole = bending.projected(vertices, layer.sight, layer.pane_from_picture, size)
        return Projected(pixels[whole], vertices[whole])
    clip = vertices[..., WORLD] @ layer.pane_from_world.T
    seen = (clip[..., 3] > 1e-12 * np.abs(clip).max(axis=-1)).all(axis=1)
    return Projected(to_pixels(clip[seen], size), vertices[seen])


def _in_pane(triangles: Projected, size: Vec2) -> Projected:
    """For a bent picture, whose pane is not bounded by planes of the world."""
    sides = np.array([[1, 0, 0, 0], [-1, 0, 0, size[0]], [0, 1, 0, 0], [0, -1, 0, size[1]]])
    parts, _ = within(np.concatenate([homogeneous(triangles.pixels), triangles.vertices], axis=-1), sides)
    return Projected(parts[..., :3], parts[..., 4:])


def _wound_alike(triangles: Projected) -> tuple[Projected, Array]:
    """Without those that are seen edge on; and for each, +1 if it ran anticlockwise and -1 if not."""
    area = areas(triangles.pixels)
    real = np.flatnonzero(np.abs(area) > 10 * LEAST_AREA)
    turn = np.where(area[real, None] > 0, [0, 1, 2], [0, 2, 1])
    return Projected(*(each[real[:, None], turn] for each in triangles)), -np.sign(area[real])


def _greyed(vertices: Array, look: Look) -> Array:
    vertices[..., COLOUR] += lighting.GHOST_GREY * (np.array(look.style.muted[:3]) - vertices[..., COLOUR])
    return vertices


def solid_triangles(triangles: Array, layer: SceneLayer, size: Vec2) -> Projected:
    planes = layer.pipeline.unit_planes
    if layer.sight is not None:
        triangles, planes = bending.seen(triangles, layer.sight, in_picture=layer.final), planes[:0]
    parts, sources = within(triangles, np.concatenate([planes, _pane_planes(layer)]))
    solids = _projected(parts[np.argsort(sources, kind="stable")], layer, size)
    solids, facing = _wound_alike(solids if layer.pane_from_picture is None else _in_pane(solids, size))
    winding = lighting.winding(layer.pane_from_world @ layer.pipeline.convention.world_from_physical)
    solids.vertices[solids.vertices[:, 0, _MIRROR] * winding * facing < 0, :, COLOUR] *= lighting.INTERIOR
    return solids


def ghost_triangles(triangles: Array, layer: SceneLayer, size: Vec2, look: Look) -> Projected:
    sight = layer.sight
    outside = beyond(triangles, layer.pipeline.unit_planes)[0] if sight is None else bending.unseen(triangles, sight)
    parts, _ = within(outside, _pane_planes(layer))
    return _wound_alike(_projected(_greyed(parts, look), layer, size))[0]


def cloud(points: Array, layer: SceneLayer, size: Vec2, look: Look) -> tuple[Projected, Array]:
    """The points that can be seen, and the opacity of each."""
    points = points[(points[:, 0, WORLD] @ _pane_planes(layer).T >= 0).all(axis=1)]
    inside = layer.sees(points[:, 0, WORLD])
    points[~inside] = _greyed(points[~inside], look)
    points[~inside, :, PRESENCE] *= layer.ghost
    shown = _projected(points[points[:, 0, PRESENCE] > 0], layer, size)
    return shown, shown.vertices[:, 0, PRESENCE]
