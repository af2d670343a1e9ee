"""`frustumviz convert`: a file's cameras, points and photos, for another program."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..formats.cameras.camera_sets import PLANES_NOTE
from ..formats.capture_file import capture_at
from ..formats.writers.saving import TARGETS, ExistsError, save
from ..scenes.stand_ins import STAND_INS_NOTE
from ..text import one_line
from .signals import unwinding_on_signals


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a camera file, a capture's folder, or a document that shows one")
    parser.add_argument("out", metavar="OUT", help="a folder, or for glTF the .gltf or .glb file")
    parser.add_argument("--to", required=True, type=str.lower, choices=list(TARGETS), help="the format to write")
    parser.add_argument("--repair", action="store_true", help="first mend the faults that `check` finds")
    parser.add_argument("--force", action="store_true", help="replace files in OUT, though never the input's")


def _note(notes: Iterable[str]) -> None:
    """A reader's, without those on what is only made up for showing the file."""
    for note in notes:
        if note not in (PLANES_NOTE, STAND_INS_NOTE):
            print(f"frustumviz: note: {one_line(note, 2000)}", file=sys.stderr)


def run(options: Namespace) -> int:
    if not options.out:
        raise InputError("OUT is empty; name a folder or a file")
    scene, source = capture_at(Path(options.file))
    _note(scene.notes)
    if scene.cameras is None:
        raise InputError(f"{options.file}: holds no cameras")
    repairs: list[str] = []
    if options.repair:
        from ..captures.mending import mended

        scene, repairs = mended(scene)
    try:
        with unwinding_on_signals():
            saved = save(scene, Path(options.out), options.to, source=source, replace=options.force)
    except ExistsError as error:
        raise InputError(f"{error}; choose another place, or pass --force to replace") from error
    print(saved.summary(repairs))
    return 0
