"""The capture that a path names: a file of cameras, a folder, or a document that shows one."""

from pathlib import Path

from ..errors import blaming
from ..geometry.conventions import OPENGL
from ..scenes.model import Scene
from .opening import is_document, open_path
from .readers import read_scene


def capture_at(path: Path) -> tuple[Scene, Path]:
    """The scene, and the file that it is from. A document brings the repairs that were made in it."""
    if not is_document(path):
        with blaming(path):
            return read_scene(path, OPENGL, lambda _: None), path
    from ..document.scene_edits import new_document

    opened = open_path(path, new_document())
    scene, source = opened.pipeline.scene, opened.pipeline.document.source
    if scene.cameras is None:
        # They say why, when its file has gone.
        opened.print_notes()
    return scene, path if source is None else Path(source.path)
