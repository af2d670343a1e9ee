"""STL, binary and text."""

import io
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from ...errors import InputError, Progress, stage
from ...geometry.transforms import Array
from .. import pieces
from ..files import decode_text, decoded_blocks, read_bytes
from ..guards import LARGEST_FILE, NUMBER, check_count, check_room, line_error, parsing_with_trimesh
from ..left_out import LeftOut
from .objects import Part, mesh_of

_HEADER_BYTES, _TRIANGLE_BYTES = 84, 50
_LONGEST_FACET = 1 << 20
_UNENDED = "is cut short: a solid has no `endsolid`"
_SOLID_OR_END = re.compile(r"(?im)^[ \t]*solid(.*)|endsolid")
_BAD_VERTEX = re.compile(rf"(?im)^[ \t]*vertex(?!(?:[ \t]+{NUMBER}){{3}}[ \t]*$)")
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


def _pieces_of(path: Path) -> list[str]:
    """A few whole facets in each. The text is never joined, since even a copy of all of it would stop the window."""
    found, rest = list[str](), ""
    for block in decoded_blocks(read_bytes(path, limit=LARGEST_FILE)):
        *whole, rest = list(pieces.of(rest + block, cut=_AFTER_FACET)) or [""]
        found += whole
        if len(rest) > _LONGEST_FACET:
            found, rest = [*found, rest], ""
    return [*found, rest]


def _whole_facets(text: str, lines_before: int, bad: LeftOut) -> str:
    """The text without the facets that lack three good vertices."""
    fault = partial(line_error, lines_before=lines_before)

    def sifted(facet: re.Match[str]) -> str:
        if faulty := _BAD_VERTEX.search(facet[0]):
            bad.add(partial(fault, text, facet.start() + faulty.start(), "a vertex needs three numbers"))
        elif facet[0].lower().count("vertex") != 3 or not facet[1]:
            bad.add(partial(fault, text, facet.start(), "a facet needs three vertices and an `endfacet`"))
        else:
            return facet[0]
        return "\n" * facet[0].count("\n")

    rest = _FACET.sub(sifted, text)
    if stray := _BAD_VERTEX.search(rest):
        raise fault(rest, stray.start(), "a vertex needs three numbers")
    return rest


def _is_even(body: str) -> bool:
    return body.count("vertex") == 3 * body.count("endfacet")


def _corners(text: str) -> Array:
    from trimesh.exchange.stl import load_stl_ascii

    if not _is_even(body := text.lower()):
        raise InputError("is not valid STL: every facet needs three vertices")
    # Normals are not used, and trimesh logs a traceback for one such as "1.#QNAN".
    body = re.sub(r"normal.*", "", body)
    # It goes to trimesh unnamed, since that takes "vertex" or "normal" in a name for data.
    with parsing_with_trimesh("STL"):
        loaded = load_stl_ascii(io.BytesIO(f"solid\n{body}\nendsolid".encode("ascii", "replace")))
    return np.asarray(loaded.get("vertices", np.empty((0, 3))))


def _solids(texts: list[str], progress: Progress) -> Iterator[tuple[str, Array]]:
    """Each one's name and corners."""
    name, corners = None, list[Array]()
    for index, text in enumerate(texts):
        progress(index / len(texts))
        first, *rest = _SOLID_OR_END.split(text)
        if name is not None:
            corners.append(_corners(first))
        for begun, body in zip(rest[::2], rest[1::2], strict=True):
            if name is not None:
                if begun is not None:
                    raise InputError(_UNENDED)
                yield name, pieces.joined(corners)
            name, corners = begun, [] if begun is None else [_corners(body)]
    if name is not None:
        raise InputError(_UNENDED)


def _read_text(path: Path, progress: Progress) -> tuple[list[Part], list[str]]:
    texts, bad, lines, facets = _pieces_of(path), LeftOut("face"), 0, 0
    check_count(sum(text.lower().count("endfacet") for text in texts), "triangles")
    for index, text in enumerate(texts):
        progress(0.1 + 0.2 * index / len(texts))
        if not _is_even(text.lower()) or _BAD_VERTEX.search(text):
            texts[index] = _whole_facets(text, lines, bad)
        lines, facets = lines + text.count("\n"), facets + texts[index].lower().count("endfacet")
    notes = bad.notes_if_few(facets + bad.count)
    return [
        Part(name.strip() or path.stem, mesh_of(corners, np.arange(len(corners)).reshape(-1, 3)))
        for name, corners in _solids(texts, stage(progress, 0.3, 0.9))
        if len(corners)
    ], notes


def read(path: Path, progress: Progress) -> tuple[list[Part], list[str]]:
    with path.open("rb") as file:
        head = file.read(1024)
    count, room = int.from_bytes(head[80:_HEADER_BYTES], "little"), path.stat().st_size - _HEADER_BYTES
    if count * _TRIANGLE_BYTES != room and _is_text(head):
        return _read_text(path, progress)
    if room < 0:
        raise InputError("is too short to be an STL file")
    return _read_binary(path, count, room)
