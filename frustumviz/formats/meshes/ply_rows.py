"""PLY data read row by row: text, and a binary file's mix of triangles and other polygons, which trimesh refuses."""

import re
import struct
from array import array
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Progress
from ...geometry.transforms import Array
from ...text import quoted
from .. import pieces
from ..guards import NUMBER
from ..left_out import LeftOut
from .ply_header import Element, Header

# The rows of each element, as columns by name. The faces' corners are all in a row, beside how many each face has.
Tables = dict[str, dict[str, NDArray[Any]]]
CORNERS, SIZES = "vertex_indices", "corner counts"

_NUMBERS = re.compile(rf"(?:[ \t]*+{NUMBER}(?![^ \t]))*+[ \t]*")
_ROWS_AT_ONCE = 4096


class _Rows(NamedTuple):
    """All of an element's numbers, one after another, and how many are in each row."""

    numbers: Array
    widths: NDArray[np.int64]


def _columns(element: Element, rows: _Rows) -> dict[str, NDArray[Any]]:
    places, columns = np.cumsum(rows.widths) - rows.widths, {}
    for each in element.properties:
        values, places = rows.numbers[places], places + 1
        if each.length_type:
            sizes = values.astype(np.int64)
            firsts, places = places, places + sizes
            if each.name != CORNERS:
                continue
            columns[SIZES] = sizes
            values = rows.numbers[np.repeat(firsts + sizes - np.cumsum(sizes), sizes) + np.arange(sizes.sum())]
        with np.errstate(invalid="ignore", over="ignore"):
            columns[each.name] = values.astype(each.code)
    return columns


def binary_tables(header: Header, body: memoryview, progress: Progress) -> Tables:
    tables, position, order, done = Tables(), 0, header.byte_order, 0
    try:
        for element in header.elements:
            numbers, widths = array("d"), array("q")
            codes = [(each.length_code if each.length_type else "", each.code) for each in element.properties]
            for index in range(element.rows):
                if index % _ROWS_AT_ONCE == 0:
                    progress(position / len(body))
                before = len(numbers)
                for length_code, code in codes:
                    length = 1
                    if length_code:
                        (length,) = struct.unpack_from(order + length_code, body, position)
                        position += struct.calcsize(order + length_code)
                        numbers.append(length)
                    numbers.extend(struct.unpack_from(layout := f"{order}{length}{code}", body, position))
                    position += struct.calcsize(layout)
                widths.append(len(numbers) - before)
                done += 1
            tables[element.name] = _columns(element, _Rows(np.asarray(numbers), np.asarray(widths)))
    except struct.error as error:
        raise InputError(f"is damaged or cut short, after {done:,} rows") from error
    return tables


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


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Those after the header, with their numbers."""
    ending = re.search(r"(?m)(?<=end_header)[ \t]*$", text)
    start = text.find("\n", len(text) if ending is None else ending.start()) + 1 or len(text)
    lines = enumerate(pieces.lines(text, start), text.count("\n", 0, start) + 1)
    return ((number, line) for number, line in lines if line.strip())


def text_tables(header: Header, text: str, bad: LeftOut, progress: Progress) -> Tables:
    """Bad faces are dropped."""
    tables, filled = Tables(), _filled_lines(text)
    total, done = sum(element.rows for element in header.elements), 0
    for element in header.elements:
        rows, widths, faults = list[str](), array("q"), bad.count
        for index in range(element.rows):
            if index % _ROWS_AT_ONCE == 0:
                progress(done / total)
            number, line = next(filled, (0, ""))
            if not line:
                raise InputError(f"is cut short: it announces {total:,} rows and has {done:,}")
            done += 1
            if not ((numeric := _NUMBERS.fullmatch(line)) and _row_is_whole(element, words := line.split())):
                cause = "the numbers do not match the header" if numeric else "expected numbers"
                bad.add(InputError(f"line {number}: {cause}, in {quoted(line)}"))
                if element.name == "face":
                    continue
                words = (line := _stand_in(element)).split()
            rows.append(line)
            widths.append(len(words))
        if bad.count > faults:
            bad.notes_if_few(element.rows + 2 * faults)
        tables[element.name] = _columns(element, _Rows(pieces.numbers(rows), np.asarray(widths)))
    return tables
