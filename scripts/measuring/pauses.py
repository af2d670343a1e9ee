"""The longest time for which the window does not answer: after a drag, and while it loads, checks and exports."""

import gc
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.drawing.style import Look
from frustumviz.exporting import Request, usual_size
from frustumviz.formats.opening import open_path
from frustumviz.topics.registry import control_named
from frustumviz.ui.export.saving import export
from frustumviz.ui.shell.window import Window
from frustumviz.ui.slices import slicer
from frustumviz.ui.topics.capture_checker import checker

from .frames import RENDERERS, shown, window_with
from .results import Result
from .samples import write_mesh

_clock = time.perf_counter


def _longest_ms(act: Callable[[], object]) -> float:
    """Between two beats of a timer that is always due."""
    beats, timer = [_clock()], QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(_clock()))
    timer.start()
    act()
    timer.stop()
    return 1000 * max(later - earlier for earlier, later in zip(beats, [*beats[1:], _clock()], strict=True))


def _until(done: Callable[[], bool]) -> None:
    """It must hold for several turns of the loop, since one job's end may begin another."""
    loop, watch, turns = QEventLoop(), QTimer(interval=10), [0]

    def look() -> None:
        turns[0] = turns[0] + 1 if done() else 0
        if turns[0] == 5:
            loop.quit()

    watch.timeout.connect(look)
    watch.start()
    loop.exec()
    watch.stop()


def _rest(window: Window) -> None:
    _until(lambda: not (window.store.look.rough or window.files.loader.busy or slicer().busy))


def _drag(window: Window) -> None:
    for fov in (30, 31, 32, 33):
        window.store.set(control_named("fov"), fov, moving=True)
        _until(lambda: True)
    _rest(window)


def _open(path: Path, window: Window) -> None:
    window.files.open(path)
    _rest(window)


def _check(path: Path, window: Window) -> None:
    _open(path, window)
    window.store.set_view(topic="capture")
    _until(lambda: checker().answer(window.store.pipeline.scene) is not None)
    _rest(window)


def _export(path: Path, window: Window) -> None:
    """With the events let through as the dialog does."""
    pipeline, kind = window.store.pipeline, path.suffix[1:]
    subject = "world" if kind == "gif" else "all"
    request = Request(subject=subject, format=kind, size=usual_size(subject, kind, pipeline), look=Look())
    export(pipeline, request, path, lambda _: QApplication.processEvents())


def measure_pauses(folder: Path, million: Path, capture: Path, rounds: int) -> list[Result]:
    opening = Pipeline(new_document())
    text = write_mesh(million.with_suffix(".obj"), 1_000_000)
    large, results = open_path(million, opening.document).pipeline, []
    for renderer, title in RENDERERS.items():
        window = window_with(renderer)
        cases: dict[str, tuple[Pipeline, Callable[[Window], None]]] = {
            "opening": (opening, _drag),
            f"1,000,000 triangles, {title}": (large, _drag),
        }
        if renderer == "offscreen":
            cases |= {
                "opening 1,000,000 triangles": (opening, partial(_open, million)),
                "opening them as OBJ": (opening, partial(_open, text)),
                "opening and checking a capture": (opening, partial(_check, capture)),
                "PNG of 1,000,000 triangles": (large, partial(_export, folder / "large.png")),
                **{
                    f"exporting {kind.upper()}": (opening, partial(_export, folder / f"figure.{kind}"))
                    for kind in ("png", "svg", "pdf", "gif")
                },
            }
        shown(window)
        gc.freeze()
        pauses: dict[str, list[float]] = {name: [] for name in cases}
        for turn in range(rounds):
            # The others take seconds each.
            for name, (pipeline, act) in list(cases.items())[: None if turn < 3 else 2]:
                window.store.start_over(pipeline, None)
                _rest(window)
                pauses[name].append(_longest_ms(partial(act, window)))
        window.hide()
        base = median(pauses.pop("opening"))
        results += [
            Result(f"Pause, {name} / opening scene", median(each), base, "ms", 3) for name, each in pauses.items()
        ]
    return results
