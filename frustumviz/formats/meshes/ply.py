"""PLY meshes and point clouds, binary and text."""

import io
import re
import struct
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Progress, stage
from ...scenes.model import Mesh
from ...text import quoted
from .. import pieces
from ..files import decode_text, read_bytes
from ..guards import LARGEST_FILE, NUMBER, parsing_with_trimesh
from ..left_out import LeftOut
from .objects import LINES_NOTE, TEXTURES_NOTE, Part, colour_bytes, mesh_of, packed
from .ply_header import HARMONICS, Element, Header, parse_header
from .polygons import sound_faces, triangulated

_NUMBERS = re.compile(rf"(?:[ \t]*+{NUMBER}(?![^ \t]))*+[ \t]*")
_FIRST_HARMONIC = 0.5 / np.sqrt(np.pi)
_SPLATS_NOTE = "Gaussian splats are shown as points: their centres, in their base colours."
_LONGEST_HEADER = 1 << 18
# The rows of each element, as columns by name. A list's column has a row of its own for each row.
Tables = dict[str, dict[str, NDArray[Any]]]


class _Reheaded(io.BufferedReader):
    """A binary file's data behind another header, with no copy made. trimesh reads the header alone by lines."""

    def __init__(self, path: Path, header: bytes, start: int) -> None:
        super().__init__(io.FileIO(path))
        self.seek(start)
        self._header = io.BytesIO(header)

    def readline(self, size: int | None = -1, /) -> bytes:
        return self._header.readline(size)


def _tables(file: io.BufferedIOBase) -> Tables | None:
    """What trimesh reads. None if it took a binary file's lists to be of one length, and they are not."""
    from trimesh.exchange.ply import load_ply

    with file, parsing_with_trimesh("PLY"):
        raw = load_ply(file, skip_materials=True)["metadata"]["_ply_raw"]
        tables: Tables = {}
        for name, element in raw.items():
            columns = tables[name] = {key: element["data"][key] for key in element["properties"]}
            for key, column in columns.items():
                if column.dtype.names:
                    columns[key] = column["f1"].reshape(len(column), -1)
                    if (column["f0"] != columns[key].shape[1]).any():
                        return None
        return tables


def _binary_rows(header: Header, body: memoryview, progress: Progress) -> list[str]:
    """A binary file's rows as text, the only form in which trimesh reads a mix of triangles and other polygons."""
    rows, position, order = [], 0, header.byte_order
    try:
        for element in header.elements:
            for index in range(element.rows):
                if index % 4096 == 0:
                    progress(position / len(body))
                values: list[float] = []
                for each in element.properties:
                    length = 1
                    if each.length_type:
                        (length,) = struct.unpack_from(order + each.length_code, body, position)
                        position += struct.calcsize(order + each.length_code)
                        values.append(length)
                    values += struct.unpack_from(f"{order}{length}{each.code}", body, position)
                    position += length * struct.calcsize(order + each.code)
                rows.append(" ".join(map(str, values)))
    except struct.error as error:
        raise InputError(f"is damaged or cut short, after {len(rows):,} rows") from error
    return rows


def _row_is_whole(element: Element, words: list[str]) -> bool:
    position = 0
    for each in element.properties:
        if each.length_type:
            length = words[position] if position < len(words) else ""
            if not (length.isdecimal() and len(length) < 9):
                return False
            position += int(length)
        position += 1
    return position == len(words)


def _stand_in(element: Element) -> str:
    """A row that keeps a bad one's place: a vertex that is nowhere."""
    return " ".join("nan" if each.name in ("x", "y", "z") else "0" for each in element.properties)


def _text_rows(header: Header, text: str, start: int, bad: LeftOut, progress: Progress) -> tuple[Header, list[str]]:
    """Bad faces are dropped, and the header says so."""
    lines = enumerate(pieces.lines(text, start), text.count("\n", 0, start) + 1)
    filled = ((number, line) for number, line in lines if line.strip())
    rows: list[str] = []
    total, done, elements = sum(element.rows for element in header.elements), 0, []
    for element in header.elements:
        first, faults = len(rows), bad.count
        for index in range(element.rows):
            if index % 4096 == 0:
                progress(done / total)
            number, line = next(filled, (0, ""))
            if not line:
                raise InputError(f"is cut short: it announces {total:,} rows and has {done:,}")
            done += 1
            if (numeric := _NUMBERS.fullmatch(line)) and _row_is_whole(element, line.split()):
                rows.append(line)
                continue
            cause = "the numbers do not match the header" if numeric else "expected numbers"
            bad.add(InputError(f"line {number}: {cause}, in {quoted(line)}"))
            if element.name != "face":
                rows.append(_stand_in(element))
        if bad.count > faults:
            bad.notes_if_few(element.rows + 2 * faults)
        elements.append(element._replace(rows=len(rows) - first))
    return header._replace(elements=elements), rows


def _even_tables(header: Header, rows: list[str]) -> Tables | None:
    """Whole rows whose lists are each of one length, which trimesh would read far more slowly. None for any others."""
    tables: Tables = {}
    first = 0
    for element in header.elements:
        own = rows[first : (first := first + element.rows)]
        numbers = pieces.numbers(own)
        if not own or numbers.size != len(own) * len(own[0].split()):
            return None
        table, position = numbers.reshape(element.rows, -1), 0
        columns = tables[element.name] = {}
        for each in element.properties:
            length = 1
            if each.length_type:
                length = int(table[0, position])
                if not length or (table[:, position] != length).any():
                    return None
                position += 1
            with np.errstate(invalid="ignore", over="ignore"):
                columns[each.name] = table[:, position : (position := position + length)].astype(each.code)
    return tables


def _tables_by_rows(header: Header, data: bytes, binary_start: int, bad: LeftOut, progress: Progress) -> Tables:
    """The slow way, which checks each row."""
    if header.byte_order:
        rows = _binary_rows(header, memoryview(data)[binary_start:], stage(progress, 0.1, 0.5))
    else:
        text = decode_text(data)
        ending = re.search(r"(?m)(?<=end_header)[ \t]*$", text)
        start = len(text) if ending is None else ending.start()
        header, rows = _text_rows(header, text, text.find("\n", start) + 1 or len(text), bad, stage(progress, 0.1, 0.5))
    if (even := _even_tables(header, rows)) is not None:
        return even
    return _tables(io.BytesIO(header._replace(byte_order="").for_trimesh() + "\n".join(rows).encode())) or {}


def _colours(table: dict[str, NDArray[Any]]) -> NDArray[np.uint8] | None:
    channels = [table[name].reshape(-1) for name in ("red", "green", "blue") if name in table]
    if len(channels) == 3:
        return colour_bytes(np.column_stack(channels))
    if table.keys() >= set(HARMONICS):
        harmonics = np.column_stack([table[name].reshape(-1) for name in HARMONICS])
        return colour_bytes((0.5 + _FIRST_HARMONIC * harmonics).clip(0, 1))
    return None


def _corners(polygons: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Those of all the faces in a row, and how many each face has."""
    if polygons.dtype == object:
        return np.concatenate(list(polygons)).astype(np.int64), np.array([len(polygon) for polygon in polygons])
    polygons = np.atleast_2d(polygons)
    corners = packed(polygons).ravel()
    sizes = np.broadcast_to(polygons.shape[1], len(polygons))
    return corners.astype(np.int64) if corners.dtype.kind == "f" else corners, sizes


def _mesh(tables: Tables) -> tuple[Mesh, list[str]]:
    vertex = tables["vertex"]
    vertices = np.empty((vertex["x"].size, 3))
    for axis, name in enumerate("xyz"):
        vertices[:, axis] = vertex[name].reshape(-1)
    colours = _colours(vertex)
    if "face" not in tables:
        return mesh_of(vertices, None, colours), []
    corners, sizes = _corners(tables["face"]["vertex_indices"])
    face_colours, bad = _colours(tables["face"]) if colours is None else None, LeftOut("face")
    # Some writers give a point cloud faces with no corners, or with one.
    if sizes.max() < 3:
        return mesh_of(vertices, None, colours), ["No face has three corners, so the vertices are shown."]
    if (sound := sound_faces(corners, sizes, len(vertices), bad)) is not None:
        corners, sizes = corners[np.repeat(sound, sizes)], sizes[sound]
        face_colours = None if face_colours is None else face_colours[sound]
    notes, triangles = bad.notes(kept=len(sizes)), triangulated(vertices, corners, sizes)
    if face_colours is None:
        return mesh_of(vertices, triangles, colours), notes
    # Colours belong to vertices, so faces with colours of their own share none.
    apart = np.arange(triangles.size).reshape(-1, 3)
    return mesh_of(vertices[triangles.ravel()], apart, np.repeat(face_colours, 3 * (sizes - 2), axis=0)), notes


def _header(head: bytes) -> Header:
    # Bytes of UTF-16 text aside, a header is ASCII whatever follows it.
    text = decode_text(head) if b"\0" in head[:4] else head.decode("latin-1").removeprefix("\xef\xbb\xbf")
    text = re.sub(r"\r\n?", "\n", text)
    if text.lstrip()[:3].lower() != "ply":
        raise InputError("is not a PLY file: it does not begin with `ply`" if head else "is empty")
    if not (end := re.search(r"(?m)^[ \t]*end_header[ \t]*$", text)):
        raise InputError("is damaged or cut short: its header has no `end_header`")
    return parse_header(text[: end.start()])


def read(path: Path, progress: Progress) -> tuple[list[Part], list[str]]:
    with path.open("rb") as file:
        head = file.read(_LONGEST_HEADER)
    header = _header(head)
    ending = re.search(rb"[\r\n][ \t]*end_header[ \t]*(\r\n|\n|\r)" if header.byte_order else b"", head)
    if ending is None:
        raise InputError("is damaged or cut short: no data follows its header")
    header.check(path.stat().st_size - ending.end())
    if not header.rows("vertex"):
        return [], []
    progress(0.1)
    tables, bad = None, LeftOut("row")
    if header.byte_order and path.stat().st_size <= LARGEST_FILE:
        with suppress(InputError):
            tables = _tables(_Reheaded(path, header.for_trimesh(), ending.end()))
    tables = tables or _tables_by_rows(header, read_bytes(path, limit=LARGEST_FILE), ending.end(), bad, progress)
    progress(0.8)
    with parsing_with_trimesh("PLY"):
        mesh, about_faces = _mesh(tables)
    notes = [*bad.notes(kept=1), *about_faces, *[_SPLATS_NOTE] * (HARMONICS[0] in tables["vertex"])]
    notes += [TEXTURES_NOTE] * header.textured + [LINES_NOTE] * bool(header.rows("edge"))
    if header.rows("tristrips"):
        notes.append("Triangle strips are not applied; their vertices are shown.")
    return [Part(path.stem, mesh)], notes
