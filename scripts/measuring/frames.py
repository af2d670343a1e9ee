"""Frame times: from a slider's change to finished pixels, with the cases taking turns."""

import gc
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QRect, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from frustumviz.document.paths import with_value
from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.formats.opening import open_path
from frustumviz.geometry.distortion import Distortion
from frustumviz.topics.registry import topic_named
from frustumviz.ui.gl.offscreen import offscreen
from frustumviz.ui.shell.window import Window
from frustumviz.ui.widgets.rows import NumberRow

from .paints import Paints
from .peers import Floor, Mplot3d, StockItems
from .results import Result
from .topic_drags import TopicDrag, topic_drags

SIZE = (1600, 900)
WARM_UP, FRAMES = 4, 20
FOV = (0.15, 0.35)
RENDERERS = {"offscreen": "off screen", "view": "GL view"}
_BENT = {
    "barrel": Distortion("OPENCV", (-0.28, 0.07, 0.002, -0.001)),
    "fisheye": Distortion("OPENCV_FISHEYE", (-0.01, 0.004, 0.0, 0.0)),
}


class Case(NamedTuple):
    window: QWidget
    views: Sequence[QWidget]
    # Given a place along a slider, 0..1.
    change: Callable[[float], object]
    span: tuple[float, float] = FOV
    prepare: Callable[[], object] = lambda: None


def _wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def shown(window: QWidget) -> None:
    window.setGeometry(0, 0, *SIZE)
    window.show()
    window.raise_()
    QTest.qWaitForWindowExposed(window)
    _wait(50)


def window_with(renderer: str) -> Window:
    """Laid out, and then hidden. Any further pane has the renderer that was last asked for."""
    offscreen().asked_renderer = renderer
    window = Window()
    shown(window)
    window.hide()
    return window


def pane_boxes(window: Window) -> list[QRect]:
    return [QRect(pane.mapTo(window, QPoint()), pane.size()) for pane in window.area.panes]


def frame_ms(case: Case, share: float) -> float:
    """It ends when every view has been painted, and the display has answered after being sent the pixels."""
    paints = [Paints(view) for view in case.views]
    start = time.perf_counter()
    case.change(share)
    while not all(each.count for each in paints):
        QApplication.processEvents()
    QApplication.sync()
    return 1000 * (time.perf_counter() - start)


def ours(window: Window, pipeline: Pipeline, key: str, span: tuple[float, float], topic: str = "matrices") -> Case:
    row = window.findChild(NumberRow, key)
    slider = window.area.scrubber.track if row is None else row.slider

    def prepare() -> None:
        window.store.start_over(pipeline, None)
        window.store.set_view(topic=topic)
        window.store.hold(window)
        # The pointer is on the control, so its cells and its part of the frustum are lit.
        window.store.hover(None if row is None else row.control, None if row is None else row.control.part)

    names = [kind.name for kind in topic_named(topic).panes.kinds]
    panes = (window.area.world, window.area.cube, window.area.viewport)[: 1 if row is None else 3]
    views = [pane for pane in panes if pane.kind.name in names]
    return Case(window, views, lambda share: slider.setValue(round(share * slider.maximum())), span, prepare)


def _through(pipeline: Pipeline, lens: Distortion) -> Pipeline:
    return pipeline.with_document(with_value(pipeline.document, "projection.distortion", lens))


def _idle_repaints(window: Window) -> int:
    window.store.release(window)
    shown(window)
    _wait(3000)
    paints = [Paints(each) for each in window.findChildren(QWidget)]
    _wait(2000)
    repaints = sum(each.count for each in paints)
    window.hide()
    return repaints


def measure_frames(files: dict[str, Path], rounds: int) -> list[Result]:
    window, floor, opening = window_with("offscreen"), Floor(), Pipeline(new_document())
    panes = pane_boxes(window)
    peers: dict[str, StockItems | Mplot3d] = {"stock": StockItems(panes), "mplot3d": Mplot3d(panes)}
    fov, wide, near = FOV, (0.6, 0.7), (0.11, 0.44)
    widened = opening.with_document(with_value(opening.document, "projection.shape.fov_deg", 120.0))
    cases = {
        "floor": Case(floor, floor.views, floor.change),
        "drag": ours(window, opening, "fov", fov),
        **{name: Case(peer, peer.views, peer.change) for name, peer in peers.items()},
        **{name: ours(window, _through(opening, lens), "fov", fov) for name, lens in _BENT.items()},
        "wide": ours(window, opening, "fov", wide),
        "wide fisheye": ours(window, _through(opening, _BENT["fisheye"]), "fov", wide),
        "turn": ours(window, widened, "yaw", (0.45, 0.55)),
        "fisheye turn": ours(window, _through(widened, _BENT["fisheye"]), "yaw", (0.45, 0.55)),
        "near": ours(window, opening, "near", near),
        "depth": ours(window, opening, "near", near, "depth"),
        "morph": ours(window, opening, "stage", (0.03, 0.97)),
        **{name: ours(window, open_path(path, opening.document).pipeline, "fov", fov) for name, path in files.items()},
    }
    # As the command does. It helps the peers as much.
    gc.freeze()
    times: dict[str, list[float]] = {name: [] for name in cases}
    in_topics: list[tuple[TopicDrag, list[float]]] = [(drag, []) for drag in topic_drags(opening)]
    for _ in range(rounds):
        for name, case in cases.items():
            case.prepare()
            shown(case.window)
            shares = np.linspace(*case.span, WARM_UP + FRAMES)[:: 3 if name == "mplot3d" else 1]
            times[name] += [frame_ms(case, share) for share in shares.tolist()][WARM_UP:]
            case.window.hide()
        for drag, frames in in_topics:
            drag.prepare(window)
            shown(window)
            frames += [drag.frame_ms(window, share) for share in np.linspace(*fov, WARM_UP + FRAMES).tolist()][WARM_UP:]
        window.hide()
    slowest: dict[str, float] = {}
    for drag, frames in in_topics:
        slowest[drag.title] = max(slowest.get(drag.title, 0.0), float(np.median(frames)))
    cases["drag"].prepare()
    median = {name: float(np.median(each)) for name, each in times.items()}
    base = median["floor"]
    return [
        Result("Drag, opening scene: median / floor", median["drag"], base, "ms", 1.5),
        Result(
            "Drag, opening scene: 95th percentile / floor", float(np.percentile(times["drag"], 95)), base, "ms", 2.5
        ),
        Result("Stock pyqtgraph items / ours", median["stock"], median["drag"], "ms", at_least=1.3),
        Result("matplotlib mplot3d / ours", median["mplot3d"], median["drag"], "ms", at_least=5),
        Result("Morph / drag", median["morph"], median["drag"], "ms", 1),
        Result("Drag of near: Depth tab open / closed", median["depth"], median["near"], "ms", 1.5),
        *(Result(f"Drag: {name} lens / pinhole", median[name], median["drag"], "ms", 1.5) for name in _BENT),
        Result("Drag: wide fisheye lens / pinhole", median["wide fisheye"], median["wide"], "ms", 1.5),
        Result("Drag of yaw: wide fisheye lens / pinhole", median["fisheye turn"], median["turn"], "ms", 1.5),
        *(Result(f"Drag in {title} / plain drag", each, median["drag"], "ms", 2) for title, each in slowest.items()),
        *(Result(f"Drag, {name} / floor", median[name], base, "ms", 4) for name in files),
        Result("Repaints in two idle seconds", _idle_repaints(window), None, "frames", 0),
    ]
