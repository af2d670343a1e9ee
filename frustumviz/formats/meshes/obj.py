"""Wavefront OBJ.

trimesh is not used here: it fans concave faces, and counts negative indices from the end of the file.
"""

import re
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Progress
from ...geometry.transforms import Array
from ...scenes.model import MOST_OBJECTS, Colour, SceneObject
from .. import pieces
from ..files import read_text
from ..guards import LARGEST_FILE, MOST_VERTICES, NUMBER, check_count, line_error
from ..left_out import LeftOut
from .mtl import materials
from .objects import LINES_NOTE, Part, colour_bytes, mesh_of
from .polygons import sound_faces, triangulated

_MOST_GROUPS = 1024
_CORNER = r" ++[-+]?0*+[1-9][0-9]{0,9}+(?:/[-+0-9/]*+)?"
_GROUPING = r"^(o|g|usemtl)(?: (.*)|$)"


def _tidied(text: str) -> str:
    """No comments, indents, tabs or continued lines. Every line keeps its number."""
    text = text.replace("\t", " ")
    if "\\" in text and "\\\n" in text:
        continued = re.compile(r"^(?!#)(?:.*\\\n+)+.*", re.MULTILINE)
        text = continued.sub(lambda found: re.sub(r"\\\n+", " ", found[0]) + "\n" * found[0].count("\n"), text)
    if "#" in text:
        # Material names such as "Material #25" and "#ff8800" are common, so only numbers can have a comment after them.
        text = pieces.subn(r"^( *+[vfp] [^#\n]*+)#.*", r"\1", text)[0]
    return pieces.subn(r"\n +", "\n", text.lstrip(" "))[0]


def _check_sizes(text: str) -> None:
    faces = pieces.count("\nf ", text) + text.startswith("f ")
    vertices = pieces.count("\nv ", text) + text.startswith("v ")
    check_count(faces or vertices, "faces" if faces else "points")
    check_count(vertices, "vertices", MOST_VERTICES)


def _with_absolute_indices(text: str) -> str:
    """A negative index counts back from its own line. One that passes the first vertex stays negative."""
    vertices, lines = 0, list(pieces.lines(text))
    for number, line in enumerate(lines):
        vertices += line.startswith("v ")
        if line.startswith(("f ", "p ")) and "-" in line:
            corners = [
                index + vertices + 1 if -vertices <= index < 0 else index for index in map(int, line.split()[1:])
            ]
            lines[number] = line[:2] + " ".join(map(str, corners))
    return "\n".join(lines)


def _replaced(pattern: str, stand_in: str, text: str, cause: str, bad: LeftOut) -> str:
    """The text with a stand-in for each line at whose start the pattern matches."""
    if (first := pieces.search(pattern, text)) is None:
        return text
    mended, count = pieces.subn(pattern + ".*", stand_in, text)
    bad.add(partial(line_error, text, first.start(), cause), count)
    return mended


def _plain_faces(text: str, bad: LeftOut) -> str:
    """Faces and points that name vertices alone, counting from 1."""
    malformed = rf"^(?:f(?= |$)(?!(?:{_CORNER}){{3,}}+ *$)|p (?!(?: *+[-+]?0*+[1-9][0-9]{{0,9}}+)++ *$))"
    text = _replaced(malformed, "", text, "a face needs three or more vertex numbers, none 0", bad)
    if "/" in text:
        text = pieces.subn(r"(?:^f .*\n?)++", lambda run: re.sub(r"/[-+0-9/]*", "", run[0]), text)[0]
    return _with_absolute_indices(text) if pieces.search(r"^[fp] [^-\n]*+-", text) else text


class _Vertices(NamedTuple):
    positions: Array
    # Which have a colour, and the colours of all.
    painted: NDArray[np.bool_]
    colours: NDArray[np.uint8]

    def part(self, name: str, indices: NDArray[Any] | None, colour: Colour | None) -> Part:
        """Triangles (N, 3), points (N,) or all the vertices. One with no colour of its own has the material's."""
        used: NDArray[Any] | slice = slice(None)
        if indices is not None and 16 * indices.size < len(self.positions):
            used, indices = np.unique(indices, return_inverse=True)
        elif indices is not None:
            used = np.zeros(len(self.positions), bool)
            used[indices] = True
            indices = (np.cumsum(used) - 1)[indices]
        painted, colours = self.painted[used], None
        if painted.any():
            colours = np.where(painted[:, None], self.colours[used], np.array(colour or SceneObject.colour, np.uint8))
        faces = indices if indices is not None and indices.ndim == 2 else None
        return Part(name, mesh_of(self.positions[used], faces, colours), colour)


def _vertices(text: str) -> tuple[_Vertices, list[str]]:
    """A bad one keeps its place in the count, as NaN."""
    bad = LeftOut("vertex", "vertices")
    malformed = rf"^v(?= |$)(?!(?: ++{NUMBER}){{3,}}+ *$)"
    text = _replaced(malformed, "v nan nan nan", text, "a vertex needs three numbers", bad)
    lines = pieces.findall(r"^v((?: ++[^ \n]++){3})", text)
    notes = bad.notes_if_few(len(lines))
    positions = pieces.numbers(lines).reshape(-1, 3)
    painted, colours = np.zeros(len(lines), bool), np.zeros((len(lines), 3), np.uint8)
    if pieces.search(r"^v(?: ++[^ \n]++){6}", text):
        lines = pieces.findall(r"^v(?: ++[^ \n]++){3}((?: ++[^ \n]++){3})?", text)
        painted = np.fromiter(map(bool, lines), bool)
        colours[painted] = colour_bytes(pieces.numbers(lines).reshape(-1, 3))
    return _Vertices(positions, painted, colours), notes


def _groups(text: str, default: str) -> dict[tuple[str, str], list[str]]:
    """The faces and points of each object and material. Past a scene's limit, only materials are told apart."""
    headings = [("", "", 0), *((each[1], each[2], each.start()) for each in pieces.matches(_GROUPING, text))]
    naming = "o" if any(keyword == "o" for keyword, _, _ in headings) else "g"
    ends = [*(start for _, _, start in headings[1:]), len(text)]
    groups: dict[tuple[str, str], list[str]] = {}
    name, material = default, ""
    for (keyword, value, start), end in zip(headings, ends, strict=True):
        if keyword == naming:
            name = (value or "").strip() or default
        elif keyword == "usemtl":
            material = (value or "").strip()
        if faces := pieces.findall(r"^[fp] .*", text, start, end):
            key = (name, material)
            if key not in groups and len(groups) > MOST_OBJECTS:
                key = ("", material if ("", material) in groups or len(groups) < _MOST_GROUPS else "")
            groups.setdefault(key, []).extend(faces)
    return groups


def _stray_index(text: str, vertices: int) -> InputError:
    for face in pieces.matches(r"^[fp] (.*)", text):
        indices = list(map(int, face[1].split()))
        if min(indices) < 0:
            return line_error(text, face.start(), "a face counts back past the first vertex")
        if max(indices) > vertices:
            break
    return line_error(text, face.start(), f"a face uses vertex {max(indices):,} of only {vertices:,}")


def _corners(lines: list[str], keyword: str) -> tuple[NDArray[Any], NDArray[Any]]:
    """The corners of the lines of one kind, counting from 0, and how many each line has."""
    # No index is 0, so it can mark where a line begins.
    numbers = pieces.numbers(lines, np.int64, lambda text: text.replace(keyword, "0"))
    return numbers[numbers != 0] - 1, np.diff(np.flatnonzero(numbers == 0), append=len(numbers)) - 1


def _shapes(lines: list[str], positions: Array, has_points: bool) -> tuple[list[NDArray[Any]], int]:
    """A group's triangles and points, where it has any, and how many use a vertex that is not there."""
    marks = [line for line in lines if line[0] == "p"] if has_points else []
    corners, sizes = _corners([line for line in lines if line[0] == "f"] if marks else lines, "f")
    strays = LeftOut("face")
    if (sound := sound_faces(corners, sizes, len(positions), strays)) is not None:
        corners, sizes = corners[np.repeat(sound, sizes)], sizes[sound]
    points = _corners(marks, "p")[0]
    present = (points >= 0) & (points < len(positions))
    shapes = [each for each in (triangulated(positions, corners, sizes), points[present]) if len(each)]
    return shapes, strays.count + int((~present).sum())


def _parts(
    text: str, default: str, vertices: _Vertices, colours: dict[str, Colour], bad: LeftOut, progress: Progress
) -> list[Part]:
    groups, has_points = _groups(text, default), bool(pieces.count("\np ", text)) or text.startswith("p ")
    if not groups:
        return [] if bad.count else [vertices.part(default, None, None)]
    names, parts, total = [name for name, _ in groups], [], 0
    for index, ((name, material), lines) in enumerate(groups.items()):
        progress(0.6 + 0.3 * index / len(groups))
        shapes, strays = _shapes(lines, vertices.positions, has_points)
        if strays:
            bad.add(partial(_stray_index, text, len(vertices.positions)), strays)
        check_count(total := total + sum(map(len, shapes)), "triangles")
        title = f"{name}: {material}" if material and names.count(name) > 1 else name
        parts += [vertices.part(title, each, colours.get(material)) for each in shapes]
    return parts


def read(path: Path, progress: Progress) -> tuple[list[Part], list[str]]:
    text = read_text(path, limit=LARGEST_FILE)
    _check_sizes(text)
    text = _tidied(text)
    _check_sizes(text)
    progress(0.1)
    bad = LeftOut("face")
    text = _plain_faces(text, bad)
    progress(0.3)
    vertices, about_vertices = _vertices(text)
    progress(0.5)
    colours, notes = materials(text, path.parent)
    if pieces.search(r"\n(l|curv|surf) ", text):
        notes.append(LINES_NOTE)
    parts = _parts(text, path.stem, vertices, colours, bad, progress)
    return parts, [*about_vertices, *bad.notes(kept=len(parts)), *notes]
