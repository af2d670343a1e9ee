"""`figure` and `show`. Another process draws, so the caller loads no Qt and a breakpoint freezes no window."""

import atexit
import signal
import sys
import tempfile
import warnings
from contextlib import suppress
from dataclasses import replace
from threading import Condition, Event, Thread
from typing import TYPE_CHECKING, Literal, Self

from PIL import Image

from ..cli.signals import stop_child
from ..errors import InputError
from ..scenes.model import SceneObject
from . import link
from .arrays import Numbers, whole_size, wrong_shape
from .files import Cameras, FilePath, path_of, rig_from
from .questions import convention_of, matrices_of, resolution_of
from .rigs import finite_points

if TYPE_CHECKING:
    from .watched import Changes

# How long a program that has ended waits for the window to take its last update, and `close` for the window to go.
_SECONDS_TO_HAND_OVER, _SECONDS_TO_STOP = 3.0, 2.0
_SECONDS_TO_START = 30.0


def _changes(
    cameras: object, text: object, projection: object, view: object, model: object, points: object
) -> "Changes":
    changes: Changes = {}
    matrices = matrices_of(projection, view, model)
    if (cameras is not None) + (text is not None) + bool(matrices) > 1:
        raise InputError("give cameras, or a text, or projection=, view= and model=, but only one of the three")
    if text is not None and not isinstance(text, str):
        raise InputError("text: expected a string")
    if cameras is not None:
        rig = rig_from(cameras)
        changes.update({"rig": replace(rig, objects=()), "objects": rig.objects})
    elif text is not None or matrices:
        changes.update({"rig": None, "text": text})
    for role, matrix in matrices.items():
        if matrix.size != 16:
            raise wrong_shape(role, "(4, 4), since several cameras are drawn from a Camera", matrix)
        changes[role] = matrix.reshape(4, 4)
    if points is not None:
        changes["points"] = finite_points(points)
    return changes


def _opening(changes: "Changes", convention: object, resolution: object) -> "Changes":
    if "rig" not in changes or ("model" in changes and changes.keys().isdisjoint(("projection", "view"))):
        raise InputError("there is no camera to draw: give cameras, or a text, or projection= and view=")
    if changes["rig"] is not None and (convention is not None or resolution is not None):
        raise InputError("convention and resolution are for matrices; a Camera has its own axes and size")
    if (text := changes.get("text")) is not None:
        from ..decode.diagnosis import extracted

        extracted(text)
    return {**changes, "convention": convention_of(convention), "resolution": resolution_of(resolution, "resolution")}


def figure(
    cameras: Cameras | None = None,
    *,
    points: Numbers | None = None,
    projection: Numbers | None = None,
    view: Numbers | None = None,
    model: Numbers | None = None,
    text: str | None = None,
    convention: str | None = None,
    resolution: Numbers | None = None,
    pane: str = "world",
    size: Numbers | None = None,
    theme: Literal["light", "dark"] = "light",
    labels: bool = True,
    transparent: bool = False,
    path: FilePath | None = None,
) -> Image.Image:
    """Draw cameras with `points`, (..., 3) in the world; or else a text or (4, 4) matrices, as `diagnose` takes them.

    `pane` is "world", "ndc", "viewport", "all", or another of `frustumviz render --pane`. `size` is the image's
    (width, height) in pixels. It is RGB, or RGBA if `transparent`. With a `path` that ends in .pdf, .svg, .png or
    .gif, that file is written too. It needs no display: on Linux it then starts Xvfb.
    """
    changes = _opening(_changes(cameras, text, projection, view, model, points), convention, resolution)
    if (rig := changes["rig"]) is not None and pane != "capture":
        # Only that pane draws them, and reading a large model's takes seconds.
        changes["rig"] = replace(rig, cameras=replace(rig.cameras, observations=None))
    look = {"theme": str(theme), "labels": bool(labels), "transparent": bool(transparent)}
    job = changes, str(pane), None if size is None else whole_size(size), look, None if path is None else path_of(path)
    message = link.packed(job)
    with tempfile.TemporaryFile() as log, link.start("figure", log) as child:
        try:
            data = child.communicate(message)[0]
        finally:
            stop_child(child, _SECONDS_TO_STOP)
        if child.returncode:
            raise link.failure(child.returncode, log)
    sides = int.from_bytes(data[:4], "little"), int.from_bytes(data[4:8], "little")
    image = Image.frombytes("RGBA", sides, data[8:])
    return image if transparent else image.convert("RGB")


class Window:
    """The window that `show` opened. It outlives the program, unless it is closed or used in a `with` block."""

    def __init__(self, first: "Changes") -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._child = link.start("show", self._log)
        self._objects: tuple[SceneObject, ...] | None = first.get("objects")
        self._turn = Condition()
        self._waiting: Changes = {}
        self._sending, self._closing, self._awaited = True, False, False
        self._started, self._ended = Event(), Event()
        self._failure: Exception | None = None
        Thread(target=self._send, args=(first,), daemon=True).start()
        Thread(target=self._watch, daemon=True).start()
        atexit.register(self._hand_over)

    def _send(self, changes: "Changes") -> None:
        """Only this thread ever waits for the pipe."""
        if sys.platform != "win32":
            # A program may have asked to die of a broken pipe, meaning its own output.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        assert self._child.stdin is not None
        with suppress(OSError), self._child.stdin as pipe:
            while True:
                rest = memoryview(link.packed(changes))
                while rest:
                    rest = rest[pipe.write(rest) :]
                self._started.set()
                with self._turn:
                    self._sending = False
                    self._turn.notify_all()
                    self._turn.wait_for(lambda: self._waiting or self._ended.is_set())
                    if self._ended.is_set():
                        return
                    changes, self._waiting, self._sending = self._waiting, {}, True

    def _watch(self) -> None:
        with self._log:
            if self._child.wait() and not self._closing:
                self._failure = link.failure(self._child.returncode, self._log)
        if self._failure is not None and not self._awaited:
            with suppress(Warning):
                warnings.warn(f"frustumviz's window has gone: {self._failure}", stacklevel=1)
        atexit.unregister(self._hand_over)
        with self._turn:
            self._started.set()
            self._ended.set()
            self._waiting = {}
            self._turn.notify_all()

    def _hand_over(self) -> None:
        self._started.wait(_SECONDS_TO_START)
        with self._turn:
            self._turn.wait_for(
                lambda: self._ended.is_set() or not (self._waiting or self._sending), _SECONDS_TO_HAND_OVER
            )

    @property
    def is_open(self) -> bool:
        """False once it has been closed, from either side."""
        return not self._ended.is_set()

    def update(
        self,
        cameras: Cameras | None = None,
        *,
        points: Numbers | None = None,
        projection: Numbers | None = None,
        view: Numbers | None = None,
        model: Numbers | None = None,
    ) -> None:
        """Change what is given, with the shapes and frames of `show`, and keep the rest. The numbers are copied.

        It never waits: only the newest state is drawn, and with the window closed it does nothing.
        """
        if not self.is_open:
            return
        changes = _changes(cameras, None, projection, view, model, points)
        with self._turn:
            if changes.get("objects") == self._objects:
                changes.pop("objects", None)
            self._objects = changes.get("objects", self._objects)
            self._waiting.update(changes)
            self._turn.notify_all()

    def wait(self) -> None:
        """Until the window is closed. It raises if the window could not be opened."""
        self._awaited = True
        try:
            # In steps, since on Windows one long wait would not hear Ctrl+C.
            while not self._ended.wait(0.2):
                pass
        finally:
            self._awaited = False
        if self._failure is not None:
            raise self._failure

    def close(self) -> None:
        self._closing = True
        stop_child(self._child, _SECONDS_TO_STOP)
        self._ended.wait(_SECONDS_TO_STOP)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<frustumviz window, {'open' if self.is_open else 'closed'}>"


def show(
    cameras: Cameras | None = None,
    *,
    points: Numbers | None = None,
    projection: Numbers | None = None,
    view: Numbers | None = None,
    model: Numbers | None = None,
    text: str | None = None,
    convention: str | None = None,
    resolution: Numbers | None = None,
    block: bool = False,
) -> Window:
    """Open the window on cameras with `points`, (..., 3) in the world; or on what `diagnose` takes, with its verdict.

    It returns at once, unless `block` is set. The result has `update`, `is_open`, `wait` and `close`.
    """
    from ..cli.display import has_display

    first = _opening(_changes(cameras, text, projection, view, model, points), convention, resolution)
    if sys.platform == "linux" and not has_display():
        raise InputError("there is no display to open a window on; figure() draws without one")
    window = Window(first)
    if block:
        with window:
            window.wait()
    return window
