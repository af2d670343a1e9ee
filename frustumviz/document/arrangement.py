"""Where the scene's objects are, once the user's placements and parents are taken in."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..geometry.conventions import Convention
from ..geometry.transforms import Array, Transform, homogeneous, read_only
from ..scenes.model import Scene
from ..scenes.repairs import repaired
from ..scenes.tree import Tree, placed
from .model import Link, Placement, Source


class SceneArrangement(NamedTuple):
    """In one convention's world."""

    # Of the objects and then the groups, each in its parent's frame.
    transforms: Mapping[str, Transform]
    # (objects, 4, 4). A mesh is stored in its scene's frame, so this is M times a renaming of axes.
    world_from_mesh: Array
    # (objects, 8, 3) corners of each object's box.
    boxes: Array
    # Each node's M.
    worlds: Mapping[str, Array]
    parents: Mapping[str, str] = {}
    # Why some node is left without the parent that it was given.
    problems: tuple[str, ...] = ()


def scene_of(imported: Scene, source: Source) -> Scene:
    """A file's scene as the document takes it."""
    return repaired(imported.flattened if source.flat else imported, source.repairs)


@lru_cache(maxsize=2)
def _at_rest(scene: Scene, convention: Convention) -> tuple[dict[str, Transform], dict[str, Array]]:
    own = {each.name: each.placement for each in scene.objects} | dict((scene.tree or Tree()).groups)
    transforms = {name: each.restated(convention.world_from(scene.frame)) for name, each in own.items()}
    return transforms, {name: each.matrix() for name, each in transforms.items()}


@lru_cache(maxsize=4)
def arranged(
    scene: Scene, convention: Convention, placements: tuple[Placement, ...], links: tuple[Link, ...]
) -> SceneArrangement:
    transforms, own = _at_rest(scene, convention)
    chosen = {each.name: each.transform for each in placements if each.name in transforms}
    worlds: Mapping[str, Array] = own | {name: transform.matrix() for name, transform in chosen.items()}
    parents: Mapping[str, str] = {}
    problems: tuple[str, ...] = ()
    if scene.tree is not None or links:
        wanted = {**(scene.tree or Tree()).parents, **{link.name: link.parent for link in links}}
        parents, worlds, problems = placed(worlds, {name: each for name, each in wanted.items() if each is not None})
    matrices = np.array([worlds[name] for name in scene.names]) @ convention.world_from(scene.frame)
    boxes = homogeneous(scene.boxes) @ matrices.transpose(0, 2, 1)
    return SceneArrangement(transforms | chosen, read_only(matrices), boxes[..., :3], worlds, parents, problems)
