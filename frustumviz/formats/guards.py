"""The limits on what is read, and the checks that all readers share."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from ..errors import InputError
from ..text import one_line, quoted

MOST_PRIMITIVES = 10_000_000
MOST_VERTICES = 3 * MOST_PRIMITIVES
MOST_CAMERAS = 100_000
LARGEST_FILE = 4_000_000_000
LARGEST_JSON = 1_000_000_000
LARGEST_CALIBRATION = 16_000_000
# A tenth of what a document holds, which leaves room for a far plane behind the farthest point.
FARTHEST = 1e14

# A pattern for one number in a text file. It never backtracks, so a long run of digits is cheap.
NUMBER = r"(?>[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:nan|inf(?:inity)?)))"


def check_count(count: int, things: str, limit: int = MOST_PRIMITIVES) -> None:
    if count > limit:
        raise InputError(f"has {count:,} {things}, more than the limit of {limit:,}")


def check_room(count: int, things: str, *, least_bytes: int, room: int) -> None:
    """Refuse a header's count when the rest of the file is too short for it."""
    if least_bytes > room:
        raise InputError(f"is damaged or cut short: it announces {count:,} {things}, which {room:,} bytes cannot hold")


def line_error(text: str, position: int, cause: str, lines_before: int = 0) -> InputError:
    """An error about the line that holds this position."""
    start = text.rfind("\n", 0, position) + 1
    number = lines_before + text.count("\n", 0, start) + 1
    line = text[start : start + 200].partition("\n")[0]
    return InputError(f"line {number}: {cause}, in {quoted(line)}")


def unique_names(names: Iterable[str], limit: int = 120) -> tuple[str, ...]:
    """Each name as plain text, with a number after those that repeat."""
    repeats: dict[str, int] = {}
    for name in names:
        plain = name if name.isprintable() and len(name) <= limit else one_line(name, limit)
        unique = plain = plain.strip() or "Unnamed"
        while unique in repeats:
            repeats[plain] += 1
            unique = f"{plain} ({repeats[plain]})"
        repeats[unique] = 1
    return tuple(repeats)


def _in_any_case(folder: Path, relative: str) -> Path:
    """Windows and macOS let a file name its neighbour in another letter case."""
    path = folder
    for part in Path(relative).parts:
        if not (path / part).exists() and path.is_dir() and path.resolve().is_relative_to(folder.resolve()):
            part = min((each.name for each in path.iterdir() if each.name.lower() == part.lower()), default=part)
        path /= part
    return path


def file_within(folder: Path, name: str) -> Path:
    """The file that another file names. It must lie in `folder` or below it, after links are followed."""
    outside = InputError(f"{quoted(name)} lies outside the file's own folder, so it is not read")
    relative = os.path.normpath(name.replace("\\", "/"))
    # Judged by its spelling first, since merely resolving a Windows share's name is a network request.
    if "://" in name or PureWindowsPath(relative).anchor or Path(relative).parts[:1] == ("..",):
        raise outside
    try:
        path = _in_any_case(folder, relative).resolve()
        inside = path.is_relative_to(folder.resolve())
        found = inside and path.is_file()
    except (OSError, ValueError, RuntimeError):
        inside, found = True, False
    if not inside:
        raise outside
    if not found:
        raise InputError(f"{quoted(name)} is missing")
    return path


@contextmanager
def parsing_with_trimesh(kind: str) -> Iterator[None]:
    """trimesh has no error of its own: damage comes out as whatever numpy or Python happened to raise."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"is not valid {kind}: {one_line(str(error)) or type(error).__name__}") from error
