"""Cameras from files, and to them."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, TypeAlias

from ..errors import InputError
from ..formats.cameras.camera_sets import PLANES_NOTE
from ..formats.capture_file import capture_at
from ..formats.writers.contents import own_objects
from ..scenes.cameras import SIZE_ADVICE
from ..scenes.stand_ins import STAND_INS_NOTE
from ..text import one_line
from .arrays import Numbers
from .camera import Camera, camera_of, rig_of
from .rigs import Rig, finite_points

FilePath: TypeAlias = str | os.PathLike[str]
Cameras: TypeAlias = Camera | Iterable[Camera] | FilePath


def path_of(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"path: expected the name of a file or a folder, not {one_line(repr(path), 60)}")
    return Path(path)


def _read(path: Path, stacklevel: int) -> Rig:
    scene, source = capture_at(path)
    if scene.cameras is None:
        raise InputError(f"{path}: holds no cameras")
    for note in scene.notes:
        if note not in (PLANES_NOTE, STAND_INS_NOTE):
            warnings.warn(f"{path}: {one_line(note.removesuffix(SIZE_ADVICE), 2000)}", stacklevel=stacklevel)
    return Rig(scene.cameras, scene.frame.name, own_objects(scene), scene.notes, source.absolute())


def rig_from(cameras: object) -> Rig:
    return _read(path_of(cameras), 4) if isinstance(cameras, str | os.PathLike) else rig_of(cameras)


def load(path: FilePath) -> Camera:
    """The cameras of a COLMAP model, a transforms.json, a glTF file, a trajectory or a calibration, as a batch.

    They stay in the file's world and units, and their poses have OpenCV's axes whatever the file's had. They bring
    the file's points, photos and observations along. What was guessed or left out is said in a warning.
    """
    return camera_of(_read(path_of(path), 3))


def save(
    cameras: Cameras,
    path: FilePath,
    *,
    to: Literal["colmap", "nerf", "gltf"],
    points: Numbers | None = None,
    repair: bool = False,
    replace: bool = False,
) -> str:
    """Write cameras with their points and photos: to a folder, or for glTF to a .gltf or .glb file.

    `points`, (..., 3) in the world, take the place of those that were loaded, and of their observations. `repair`
    first mends the faults that `check` finds.
    `replace` allows files to be overwritten, though never those that the cameras were read from.
    Everything is written or nothing is. It returns what `frustumviz convert` prints: what was written, and lost.
    """
    from ..captures.mending import mended
    from ..formats.writers import saving

    rig = rig_from(cameras)
    scene = rig.scene(None if points is None else finite_points(points))
    scene, repairs = mended(scene) if repair else (scene, [])
    try:
        return saving.save(scene, path_of(path), to, source=rig.source, replace=replace).summary(repairs)
    except saving.ExistsError as error:
        raise InputError(f"{error}; choose another place, or pass replace=True") from error
