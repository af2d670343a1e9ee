"""Reading text and JSON in any common encoding, and writing a file whole or not at all."""

import codecs
import json
import os
import shutil
import stat
import sys
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from ..errors import InputError
from ..text import one_line, uncapitalised

# UTF-32's marks come first, since one of them begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK_BYTES = 1 << 16
_OPEN_FILES = Path("/proc/self/fd")


def cause_of(error: OSError | ValueError) -> str:
    return uncapitalised(getattr(error, "strerror", None) or str(error))


def read_bytes(path: Path, *, limit: int) -> bytes:
    """At most `limit` bytes. Messages leave the file's name to the caller."""
    try:
        too_large = path.stat().st_size > limit
        if not too_large:
            with path.open("rb") as file:
                # A pipe has no size, so the read is bounded too.
                data = file.read() if path.is_file() else file.read(limit + 1)
            too_large = len(data) > limit
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {cause_of(error)}") from error
    if too_large:
        raise InputError(f"is larger than the limit of {limit / 1e6:,.0f} MB")
    return data


def _unmarked_encoding(head: bytes) -> str:
    """Wide text that is mostly ASCII has its zero bytes in fixed places; UTF-8 has none."""
    for width in (4, 2):
        units = [head[start : start + width] for start in range(0, len(head) - width + 1, width)]
        for order, padding in (("le", slice(1, None)), ("be", slice(-1))):
            if 2 * sum(any(unit) and not any(unit[padding]) for unit in units) > len(units):
                return f"utf-{8 * width}-{order}"
    return "utf-8"


def _decoded(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            name = encoding.removesuffix("-sig").upper()
            raise InputError(f"is damaged or cut short: it is not valid {name} text") from error
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def decoded_blocks(data: bytes) -> Iterator[str]:
    """`decode_text`, some whole lines at a time. One call on a long text would keep Python's lock."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_encoding(data[:256])
    start = 0
    # In wider text, a line break's byte may be part of another character.
    while encoding.startswith("utf-8") and (end := data.find(b"\n", start + _BLOCK_BYTES) + 1):
        yield _decoded(data[start : (start := end)], encoding)
    yield _decoded(data[start:], encoding)


def decode_text(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a mark, and any line ending; failing those, Windows-1252."""
    return "".join(decoded_blocks(data))


def read_text(path: Path, *, limit: int) -> str:
    return decode_text(read_bytes(path, limit=limit))


def _json_fault(error: json.JSONDecodeError) -> str:
    """Python says what it expected; someone who edited the file needs to know what is there instead."""
    before, rest = error.doc[max(error.pos - 200, 0) : error.pos].rstrip(), error.doc[error.pos : error.pos + 200]
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return "it is cut short"
    if rest.startswith(("//", "/*", "#")):
        return "JSON allows no comments"
    if "trailing comma" in error.msg or (before.endswith(",") and rest.startswith(("]", "}"))):
        return "JSON allows no comma before a closing bracket"
    found = one_line(rest.partition("\n")[0], 30)
    return uncapitalised(error.msg).removesuffix(" at") + f" at '{found}'" * bool(found)


def parse_json(text: str) -> Any:
    try:
        # Calling back into Python lets the window's thread run meanwhile.
        return json.loads(text, object_hook=lambda members: members)
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except json.JSONDecodeError as error:
        if not text.strip():
            raise InputError("is empty") from error
        raise InputError(f"is not valid JSON, line {error.lineno}: {_json_fault(error)}") from error
    except ValueError as error:
        raise InputError("holds a number with too many digits") from error


def check_writable(path: Path) -> None:
    """Fail now, before slow work, if the file plainly cannot be written."""
    if path.is_dir():
        raise InputError("cannot be written: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot be written: there is no folder {path.parent}")
    if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise InputError("cannot be written: permission denied")
    if path.exists() and not path.is_file():
        raise InputError("cannot be written: it is not a regular file")


def _nameless(folder: Path) -> BinaryIO | None:
    """A file that vanishes with the process unless it is given a name. Only Linux has them, on most disks."""
    if sys.platform == "linux" and _OPEN_FILES.is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "w+b")
    return None


def _name(file: BinaryIO, path: Path) -> None:
    with ExitStack() as stack:
        stack.callback(os.close, handles := os.open(_OPEN_FILES, os.O_RDONLY))
        try:
            os.link(str(file.fileno()), path, src_dir_fd=handles)
        except OSError:
            # A sandbox may forbid links.
            file.seek(0)
            shutil.copyfileobj(file, copy := stack.enter_context(path.open("xb")))
            copy.flush()
            os.fsync(copy.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield an open file that takes the place of `path` only if the block succeeds, and is never left behind."""
    scratch = None
    try:
        path = path.resolve()
        check_writable(path)
        scratch, nameless = path.with_name(f".{uuid.uuid4().hex}.part"), _nameless(path.parent)
        with nameless or scratch.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if nameless:
                _name(file, scratch)
        if path.exists():
            scratch.chmod(stat.S_IMODE(path.stat().st_mode))
        scratch.replace(path)
    except OSError as error:
        raise InputError(f"cannot be written: {cause_of(error)}") from error
    finally:
        if scratch is not None:
            with suppress(OSError):
                scratch.unlink(missing_ok=True)


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)
