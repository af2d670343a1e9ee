"""The colours in an OBJ file's material libraries."""

import re
from pathlib import Path

import numpy as np

from ...errors import InputError, blaming
from ...scenes.model import Colour
from ...text import counted, quoted
from .. import pieces
from ..files import read_text
from ..guards import NUMBER, file_within
from .objects import TEXTURES_NOTE, colour_bytes

_LARGEST_LIBRARY = 16_000_000


def _library(text: str, colours: dict[str, Colour]) -> None:
    material = ""
    for keyword, value in re.findall(r"(?im)^[ \t]*(newmtl|Kd)[ \t]+(.*)", text):
        if keyword.lower() == "newmtl":
            material = value.replace("\t", " ").strip()
        elif shares := re.match(rf"({NUMBER})(?:\s+({NUMBER})\s+({NUMBER})|\s*(?:#|$))", value):
            # One value is a grey.
            red, green, blue = colour_bytes(np.array([float(share or shares[1]) for share in shares.groups()])).tolist()
            colours[material] = (red, green, blue)


def materials(text: str, folder: Path) -> tuple[dict[str, Colour], list[str]]:
    """The diffuse colour of each material, and the notes."""
    colours: dict[str, Colour] = {}
    seen, failures, textured = set(), [], False
    for line in dict.fromkeys(line.strip() for line in pieces.findall(r"^mtllib +(\S.*)", text)):
        # One line may name several libraries, and a name may hold spaces.
        for name in re.split(r"(?i)(?<=\.mtl) +", line):
            try:
                path = file_within(folder, name.strip('"'))
                if path in seen:
                    continue
                seen.add(path)
                with blaming(quoted(name)):
                    library = read_text(path, limit=_LARGEST_LIBRARY)
            except InputError as error:
                failures.append(error)
                continue
            _library(library, colours)
            textured |= bool(re.search(r"(?im)^[ \t]*map_", library))
    more = f" ({counted(len(failures) - 1, 'other library', 'other libraries')} too)" * (len(failures) > 1)
    notes = [f"Material colours are not applied: {error}{more}." for error in failures[:1]]
    return colours, notes + [TEXTURES_NOTE] * textured
