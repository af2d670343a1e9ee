"""PLY meshes and point clouds, binary and text."""

import io
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Progress, stage
from ...scenes.model import Mesh
from ..files import decode_text, read_bytes
from ..guards import LARGEST_FILE, parsing_with_trimesh
from ..left_out import LeftOut
from .objects import LINES_NOTE, TEXTURES_NOTE, Part, colour_bytes, mesh_of, packed
from .ply_header import HARMONICS, Header, parse_header
from .ply_rows import CORNERS, SIZES, Tables, binary_tables, text_tables
from .polygons import sound_faces, triangulated

_FIRST_HARMONIC = 0.5 / np.sqrt(np.pi)
_SPLATS_NOTE = "Gaussian splats are shown as points: their centres, in their base colours."
_LONGEST_HEADER = 1 << 18


class _Reheaded(io.BufferedReader):
    """A binary file's data behind another header, with no copy made. trimesh reads the header alone by lines."""

    def __init__(self, path: Path, header: bytes, start: int) -> None:
        super().__init__(io.FileIO(path))
        self.seek(start)
        self._header = io.BytesIO(header)

    def readline(self, size: int | None = -1, /) -> bytes:
        return self._header.readline(size)


def _tables(file: io.BufferedIOBase) -> Tables | None:
    """What trimesh reads. None if it took the lists to be of one length, and they are not."""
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
            if name == "face":
                polygons = columns[CORNERS]
                columns[CORNERS] = packed(polygons).ravel()
                columns[SIZES] = np.broadcast_to(polygons.shape[1], len(polygons))
        return tables


def _tables_by_rows(header: Header, data: bytes, binary_start: int, bad: LeftOut, progress: Progress) -> Tables:
    if header.byte_order:
        return binary_tables(header, memoryview(data)[binary_start:], progress)
    return text_tables(header, decode_text(data), bad, progress)


def _colours(table: dict[str, NDArray[Any]]) -> NDArray[np.uint8] | None:
    channels = [table[name].reshape(-1) for name in ("red", "green", "blue") if name in table]
    if len(channels) == 3:
        return colour_bytes(np.column_stack(channels))
    if table.keys() >= set(HARMONICS):
        harmonics = np.column_stack([table[name].reshape(-1) for name in HARMONICS])
        return colour_bytes((0.5 + _FIRST_HARMONIC * harmonics).clip(0, 1))
    return None


def _mesh(tables: Tables) -> tuple[Mesh, list[str]]:
    vertex = tables["vertex"]
    vertices = np.empty((vertex["x"].size, 3))
    for axis, name in enumerate("xyz"):
        vertices[:, axis] = vertex[name].reshape(-1)
    colours = _colours(vertex)
    if "face" not in tables:
        return mesh_of(vertices, None, colours), []
    corners, sizes = tables["face"][CORNERS], tables["face"][SIZES]
    if corners.dtype.kind == "f":
        corners = corners.astype(np.int64)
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
    if not tables:
        data = read_bytes(path, limit=LARGEST_FILE)
        tables = _tables_by_rows(header, data, ending.end(), bad, stage(progress, 0.1, 0.8))
    progress(0.8)
    with parsing_with_trimesh("PLY"):
        mesh, about_faces = _mesh(tables)
    notes = [*bad.notes(kept=1), *about_faces, *[_SPLATS_NOTE] * (HARMONICS[0] in tables["vertex"])]
    notes += [TEXTURES_NOTE] * header.textured + [LINES_NOTE] * bool(header.rows("edge"))
    if header.rows("tristrips"):
        notes.append("Triangle strips are not applied; their vertices are shown.")
    return [Part(path.stem, mesh)], notes
