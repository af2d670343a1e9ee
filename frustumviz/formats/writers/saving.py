"""The way in: a scene's cameras, points and photos, to a folder or a file.

`planned` works out everything and touches nothing, so its notes can be read first. `save` plans and writes.
"""

import os
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import InputError, Progress, blaming, stage
from ...scenes.model import Scene
from ...text import counted, one_line
from ..files import cause_of
from ..photos.finding import find_photos
from ..photos.folders import folders_up_to_project
from . import colmap, gltf, nerf
from .all_or_nothing import write_together
from .contents import Capture, Contents, own_objects
from .photos import photo_files


class Target(NamedTuple):
    title: str
    contents: Callable[[Capture, Progress], Contents]
    # Those of a format that is one file. The others are a folder.
    suffixes: tuple[str, ...] = ()


TARGETS = {
    "colmap": Target("COLMAP", colmap.contents),
    "nerf": Target("nerfstudio's transforms.json", nerf.contents),
    "gltf": Target("glTF", gltf.contents, (".gltf", ".glb")),
}
_GUESSES = {"size": "picture's size", "lens": "lens", "pose": "pose"}


class Plan(NamedTuple):
    contents: Contents
    # What is lost or changed, a sentence each.
    notes: tuple[str, ...]

    @property
    def photos(self) -> int:
        return sum(isinstance(each, Path) for each in self.contents.files.values())

    @property
    def summary(self) -> str:
        cameras, points = counted(self.contents.cameras, "camera"), counted(self.contents.points, "point")
        return f"{cameras}, {points} and {counted(self.photos, 'photo')}"


class Saved(NamedTuple):
    plan: Plan
    sentence: str

    def summary(self, repairs: Iterable[str]) -> str:
        """What was repaired, written and lost, a line each."""
        lines = (*repairs, self.sentence, *(f"- {note}" for note in self.plan.notes))
        return "\n".join(one_line(line, 2000) for line in lines)


class ExistsError(InputError):
    """Only files that may be replaced are in the way."""


def planned(scene: Scene, to: str, progress: Progress = lambda _: None, file_name: str = "cameras.gltf") -> Plan:
    if to not in TARGETS:
        raise InputError(f"there is no format {one_line(str(to), 40)!r}; choose from {', '.join(TARGETS)}")
    if (cameras := scene.cameras) is None:
        raise InputError("holds no cameras")
    with np.errstate(all="ignore"):
        photos, about_photos = photo_files(cameras, to, stage(progress, 0.0, 0.3))
        capture = Capture(cameras, own_objects(scene), photos, file_name)
        contents = TARGETS[to].contents(capture, stage(progress, 0.3, 1.0))
    made_up = " or ".join(words for guess, words in _GUESSES.items() if guess in cameras.guessed)
    guesses = [f"The file gives no {made_up}, so what is written there is a guess."] * bool(made_up)
    return Plan(contents, (*contents.notes, *guesses, *about_photos))


def _check_output(out: Path, target: Target, source: Path | None) -> None:
    if source is not None and out.exists() and source.exists() and out.samefile(source):
        raise InputError("is the input, which is never overwritten; choose another place")
    if target.suffixes and out.is_dir():
        raise InputError(f"is a folder, and {target.title} is one file, such as {out.name}/cameras.gltf")
    if target.suffixes and out.suffix.lower() not in target.suffixes:
        raise InputError(f"must end in {' or '.join(target.suffixes)}")
    if not target.suffixes and out.exists() and not out.is_dir():
        raise InputError(f"is a file, and {target.title} is written into a folder")


def _place(path: Path) -> Path:
    """Where the name itself is, even if it is a link."""
    return path.parent.resolve() / path.name


class _Input:
    """The places that are never replaced."""

    def __init__(self, scene: Scene, source: Path | None, out: Path) -> None:
        cameras, self._out = scene.cameras, out
        photos = [each for each in find_photos(cameras) if each is not None] if cameras else []
        self._files = {place for each in (*photos, *filter(None, [source])) for place in (_place(each), each.resolve())}
        self._trees = [source.resolve()] if source is not None and source.is_dir() else []
        # A camera file's neighbours may be parts of it: the rest of a model, or its point cloud.
        self._folders = set() if source is None or self._trees else {_place(source).parent, source.resolve().parent}
        if cameras and cameras.photos:
            line = folders_up_to_project(cameras.photos.folder.resolve(), cameras.photos.tool)
            self._folders.add(line[0])
            self._trees += [line[-1] / "images", *line[-1].glob("images_[0-9]*")]

    def holds(self, path: Path) -> bool:
        place = _place(path)
        inside = any(map(place.is_relative_to, self._trees))
        return inside or place in self._files or (place.parent in self._folders and path != self._out)


def _check_folders(root: Path, paths: Collection[Path]) -> None:
    for folder in sorted({parent for each in {path.parent for path in paths} for parent in (each, *each.parents)}):
        if os.path.lexists(folder) and not folder.is_dir():
            raise InputError(f"cannot be written: {folder} is not a folder")
        if folder.is_relative_to(root) and not folder.resolve().is_relative_to(root):
            raise InputError(f"cannot be written: {folder.relative_to(root)} is a link that leads out of it")


def _in_the_way(root: Path, paths: Collection[Path], kept: _Input, *, replace: bool) -> list[Path]:
    present = [path for path in reversed(list(paths)) if os.path.lexists(path)]
    for path in present:
        if kept.holds(path):
            raise InputError(f"{path.relative_to(root)} is part of the input, which is never overwritten")
        if not (path.is_symlink() or path.is_file()):
            raise InputError(f"cannot be written: {path.relative_to(root)} is there, and is not a regular file")
    if present and not replace:
        more = f" and {counted(len(present) - 1, 'more file')} exist" if len(present) > 1 else " exists"
        raise ExistsError(f"{present[0].relative_to(root).as_posix()}{more} already in {root}")
    return present


def _is_there(path: Path, content: bytes | Path) -> bool:
    return isinstance(content, Path) and path.exists() and path.samefile(content)


def save(
    scene: Scene,
    path: Path,
    to: str,
    *,
    source: Path | None = None,
    replace: bool = False,
    progress: Progress = lambda _: None,
) -> Saved:
    """Write everything or nothing. `source` is what the scene was read from; not even `replace` touches it."""
    plan = planned(scene, to, stage(progress, 0.0, 0.5), path.name)
    target, contents = TARGETS[to], plan.contents
    try:
        with blaming(path):
            out = _place(path) if target.suffixes else path.resolve()
            root = out.parent if target.suffixes else out
            _check_output(out, target, source)
            files = {root / name: each for name, each in contents.files.items() if not _is_there(root / name, each)}
            _check_folders(root, files)
        paths = [*(root / name for name in contents.rivals), *files]
        outgoing = _in_the_way(root, paths, _Input(scene, source, out), replace=replace)
        copies = write_together(files, outgoing, stage(progress, 0.5, 1.0))
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        cause = "its links go round in a circle" if isinstance(error, RuntimeError) else cause_of(error)
        raise InputError(f"{path}: cannot be written: {cause}. Nothing was changed") from error
    how = "hard-linked" if not copies else "copied" if copies == plan.photos else f"{copies:,} copied, the rest linked"
    return Saved(plan, f"Wrote {plan.summary}{f' ({how})' * bool(plan.photos)} to {one_line(str(path), 300)}.")
