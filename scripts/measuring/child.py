"""Runs in a process of its own: opens a window, and prints its memory in MB at the first picture.

`bare` is pyqtgraph's GL view alone; `app [FILE]` is the command; `edits [forgetting]` prints the growth over many
edits instead, with or without their undo history; `photos FILE` prints the peak once a capture's photos are read.
"""

import gc
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NoReturn

from PySide6.QtWidgets import QApplication

from .paints import Paints


def _resident_mb() -> float:
    statistics = Path("/proc/self/statm")
    return int(statistics.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6 if statistics.exists() else 0.0


def _report(measure: Callable[[], float]) -> NoReturn:
    print(measure(), flush=True)
    os._exit(0)


def _until_first_picture(undrawn: Callable[[], bool] = bool) -> NoReturn:
    """A GL view that is being resized has paint events in which it draws nothing, so the app is asked too."""
    world = next(each for each in QApplication.allWidgets() if each.objectName() == "world")
    paints = Paints(next((each for each in world.children() if each.inherits("QOpenGLWidget")), world))
    while not paints.count or undrawn():
        QApplication.processEvents()
    QApplication.sync()
    _report(_resident_mb)


def _bare() -> None:
    import pyqtgraph
    from pyqtgraph.opengl import GLViewWidget

    pyqtgraph.mkQApp()
    view = GLViewWidget()
    view.setObjectName("world")
    view.resize(1600, 900)
    view.show()
    _until_first_picture()


def _growth_mb(*, forgetting: bool) -> float:
    from frustumviz.scenes.builtin import PRESETS
    from frustumviz.topics.registry import all_controls
    from frustumviz.ui.shell.window import Window

    window = Window()
    window.resize(1600, 900)
    window.show()

    def edit(scenes: int) -> float:
        """Each edit is an undo step of its own, and is drawn."""
        for index in range(40 * scenes):
            if index % 40 == 0:
                if forgetting:
                    window.store.history.activeStack().clear()
                window.store.set(all_controls()["scene"], list(PRESETS)[index // 40 % len(PRESETS)])
            window.store.hold(window)
            window.store.set(all_controls()["fov"], 20 + index * 0.02, moving=True)
            for _ in range(2):
                QApplication.processEvents()
        gc.collect()
        return _resident_mb()

    warm = edit(2 * len(PRESETS))
    return edit(50) - warm


def _browse() -> NoReturn:
    """Let the photos load, and then look through some of the cameras."""
    from frustumviz.document.scene_edits import with_file_camera
    from frustumviz.ui.photos import loader
    from frustumviz.ui.shell.window import Window

    window = next(each for each in QApplication.allWidgets() if isinstance(each, Window))
    store, peak = window.store, 0.0
    for index in range(60):
        store.edit(with_file_camera(store.document, store.pipeline.scene, index), "Camera")
        for _ in range(5):
            QApplication.processEvents()
        while loader().busy:
            time.sleep(0.005)
            QApplication.processEvents()
            peak = max(peak, _resident_mb())
        peak = max(peak, _resident_mb())
    _report(lambda: peak)


def main(kind: str, *arguments: str) -> None:
    if kind == "bare":
        _bare()
    from frustumviz import cli
    from frustumviz.ui.app import application
    from frustumviz.ui.jobs import starting_up

    application().exec = _browse if kind == "photos" else partial(_until_first_picture, starting_up.is_set)
    if kind == "edits":
        _report(lambda: _growth_mb(forgetting="forgetting" in arguments))
    cli.main(arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
