"""STL, binary and text."""

import io
import re
from functools import partial
from pathlib import Path

import numpy as np

from ...errors import InputError, Progress, stage
from ...geometry.transforms import Array
from .. import pieces
from ..files import decode_text, read_text
from ..guards import LARGEST_FILE, NUMBER, check_count, check_room, line_error, parsing_with_trimesh
from ..left_out import LeftOut
from .objects import Part, mesh_of

_HEADER_BYTES, _TRIANGLE_BYTES = 84, 50
_BAD_VERTEX = rf"(?i)^[ \t]*vertex(?!(?:[ \t]+{NUMBER}){{3}}[ \t]*$)"
_AFTER_FACET = re.compile(r"(?i)(?<=endfacet)")
_FACET = re.compile(r"(?ims)^[ \t]*+facet\b.*?(?:(endfacet)|(?=^[ \t]*+(?:facet|endsolid)\b)|\Z)")


def _is_text(head: bytes) -> bool:
    """Many binary files begin with "solid" too, but their count and numbers hold control characters."""
    try:
        text = decode_text(head)
    except InputError:
        return False
    return text.lstrip()[:5].lower() == "solid" and not re.search("[\0-\x08]", text)


def _read_binary(path: Path, count: int, room: int) -> tuple[list[Part], list[str]]:
    from trimesh.exchange.stl import load_stl_binary

    needed = count * _TRIANGLE_BYTES
    check_room(count, "triangles", least_bytes=needed, room=room)
    check_count(count, "triangles")
    if count == 0:
        return [], []
    with path.open("rb") as file, parsing_with_trimesh("STL"):
        loaded = load_stl_binary(file if room == needed else io.BytesIO(file.read(_HEADER_BYTES + needed)))
    notes = [] if room == needed else [f"The {room - needed:,} bytes after the last triangle are ignored."]
    if np.any(loaded.get("face_attributes", {}).get("stl", 0)):
        notes.append("The triangles' attribute bytes, in which some programs keep colours, are not applied.")
    return [Part(path.stem, mesh_of(loaded["vertices"], loaded["faces"]))], notes


def _whole_facets(text: str) -> tuple[str, list[str]]:
    """The text without the facets that lack three good vertices."""
    bad = LeftOut("face")

    def sifted(facet: re.Match[str]) -> str:
        if faulty := re.search(_BAD_VERTEX, facet[0], re.MULTILINE):
            bad.add(partial(line_error, text, facet.start() + faulty.start(), "a vertex needs three numbers"))
        elif facet[0].lower().count("vertex") != 3 or not facet[1]:
            bad.add(partial(line_error, text, facet.start(), "a facet needs three vertices and an `endfacet`"))
        else:
            return facet[0]
        return "\n" * facet[0].count("\n")

    rest, facets = _FACET.subn(sifted, text)
    return rest, bad.notes_if_few(facets)


def _corners(text: str, start: int, end: int, progress: Progress) -> Array:
    """Those of the one solid that lies there."""
    from trimesh.exchange.stl import load_stl_ascii

    if (ending := pieces.search("(?i)endsolid", text, start, end)) is None:
        raise InputError("is cut short: a solid has no `endsolid`")
    corners, vertices, facets = [np.empty((0, 3))], 0, 0
    for piece in pieces.of(text, start, ending.start(), _AFTER_FACET):
        progress((start := start + len(piece)) / len(text))
        body = piece.lower()
        vertices, facets = vertices + body.count("vertex"), facets + body.count("endfacet")
        if vertices != 3 * facets:
            raise InputError("is not valid STL: every facet needs three vertices")
        # Normals are not used, and trimesh logs a traceback for one such as "1.#QNAN".
        body = re.sub(r"normal.*", "", body)
        # It goes to trimesh unnamed, since that takes "vertex" or "normal" in a name for data.
        with parsing_with_trimesh("STL"):
            loaded = load_stl_ascii(io.BytesIO(f"solid\n{body}\nendsolid".encode("ascii", "replace")))
        corners.append(loaded.get("vertices", corners[0]))
    return np.concatenate(corners)


def _read_text(path: Path, progress: Progress) -> tuple[list[Part], list[str]]:
    text = read_text(path, limit=LARGEST_FILE)
    facets, notes = max(pieces.count("endfacet", text), pieces.count("ENDFACET", text)), list[str]()
    check_count(facets, "triangles")
    progress(0.1)
    vertices = sum(piece.lower().count("vertex") for piece in pieces.of(text))
    if vertices != 3 * facets or pieces.search(_BAD_VERTEX, text):
        text, notes = _whole_facets(text)
        if found := pieces.search(_BAD_VERTEX, text):
            raise line_error(text, found.start(), "a vertex needs three numbers")
    progress(0.3)
    solids, parts = list(pieces.matches(r"(?i)^[ \t]*solid(.*)", text)), []
    for solid, end in zip(solids, [*(each.start() for each in solids[1:]), len(text)], strict=False):
        if len(corners := _corners(text, solid.end(), end, stage(progress, 0.3, 0.9))):
            faces = np.arange(len(corners)).reshape(-1, 3)
            parts.append(Part(solid[1].strip() or path.stem, mesh_of(corners, faces)))
    return parts, notes


def read(path: Path, progress: Progress) -> tuple[list[Part], list[str]]:
    with path.open("rb") as file:
        head = file.read(1024)
    count, room = int.from_bytes(head[80:_HEADER_BYTES], "little"), path.stat().st_size - _HEADER_BYTES
    if count * _TRIANGLE_BYTES != room and _is_text(head):
        return _read_text(path, progress)
    if room < 0:
        raise InputError("is too short to be an STL file")
    return _read_binary(path, count, room)
