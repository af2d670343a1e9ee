"""An X server of our own, for drawing on Linux where there is no desktop."""

import ctypes
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from ..errors import InputError
from ..formats.files import cause_of
from .signals import stop_child, unwinding_on_signals

_SECONDS_TO_START, _SECONDS_TO_STOP = 30, 5
_PR_SET_PDEATHSIG = 1
_SERVER_OPTIONS = ("-screen", "0", "2000x1200x24", "-nolisten", "tcp", "-noreset")


def has_display() -> bool:
    """Whether a display that Qt would use answers. DISPLAY may name one that has gone, as after an SSH session."""
    socket = os.environ.get("WAYLAND_DISPLAY")
    wayland = bool(socket and Path(os.environ.get("XDG_RUNTIME_DIR", "/"), socket).is_socket())
    return (wayland and os.environ.get("QT_QPA_PLATFORM") != "xcb") or _x11_answers()


def _x11_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return False
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    answered = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return answered


def _set_variable(name: str, value: str | None) -> None:
    if value is None:
        os.environ.pop(name, None)
    else:
        os.environ[name] = value


def _start(program: str, announcement: int, log: IO[bytes]) -> "subprocess.Popen[bytes]":
    # The kernel then stops the server even if this process is killed outright.
    bind = partial(ctypes.CDLL(None).prctl, _PR_SET_PDEATHSIG, signal.SIGTERM) if sys.platform == "linux" else None
    try:
        return subprocess.Popen(
            [program, "-displayfd", str(announcement), *_SERVER_OPTIONS],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            pass_fds=[announcement],
            # Ctrl+C must not reach the server while Qt is still connected to it.
            start_new_session=True,
            preexec_fn=bind,
        )
    except OSError as error:
        raise InputError(f"Xvfb could not be started: {cause_of(error)}") from error
    finally:
        os.close(announcement)


def _announced_name(pipe: IO[bytes], log: IO[bytes]) -> str:
    """The server picks a free display, and writes its number when it is ready."""
    number = pipe.readline().strip() if select.select([pipe], [], [], _SECONDS_TO_START)[0] else b""
    if number.isdigit():
        return f":{int(number)}"
    log.seek(0)
    lines = [line.replace("(EE)", "").strip() for line in log.read().decode(errors="replace").splitlines()]
    raise InputError(f"Xvfb did not start: {next(filter(None, reversed(lines)), 'it gave no reason')}")


@contextmanager
def virtual_display() -> Iterator[str]:
    """Start Xvfb, point Qt at it, and yield its name. Qt must be shut down before the block ends."""
    program = shutil.which("Xvfb")
    if program is None:
        raise InputError(
            "there is no display, and Xvfb, which stands in for one, is not installed; "
            "install it (on Debian or Ubuntu: apt install xvfb)"
        )
    with ExitStack() as stack:
        stack.enter_context(unwinding_on_signals())
        log = stack.enter_context(tempfile.TemporaryFile())
        readable, writable = os.pipe()
        pipe = stack.enter_context(os.fdopen(readable, "rb"))
        stack.callback(stop_child, _start(program, writable, log), _SECONDS_TO_STOP)
        name = _announced_name(pipe, log)
        for variable, value in (("DISPLAY", name), ("QT_QPA_PLATFORM", "xcb"), ("WAYLAND_DISPLAY", None)):
            stack.callback(_set_variable, variable, os.environ.get(variable))
            _set_variable(variable, value)
        yield name
