import pytest


@pytest.fixture
def dialogs(qapp, monkeypatch):
    """Stands in for the system's file dialogs and message boxes. `asked` lists the questions."""
    from types import SimpleNamespace

    from PySide6.QtWidgets import QFileDialog, QMessageBox

    state = SimpleNamespace(path="", answer=QMessageBox.StandardButton.Discard, asked=[])
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_, **__: (str(state.path), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_, **__: str(state.path))
    monkeypatch.setattr(QMessageBox, "question", lambda _, title, *__: state.asked.append(title) or state.answer)
    return state


@pytest.fixture
def launch(qapp, dialogs, tmp_path, monkeypatch):
    """Opens a window, with settings of this test's own, and gives the hand that drives it."""
    from driving import Hand
    from PySide6.QtWidgets import QMessageBox

    from frustumviz.ui.shell.window import Window

    monkeypatch.setenv("FRUSTUMVIZ_HOME", str(tmp_path / "data"))
    hands = []

    def start(pipeline=None):
        hands.append(Hand(Window(pipeline)))
        return hands[-1]

    yield start
    dialogs.answer = QMessageBox.StandardButton.Discard
    for each in hands:
        if each.window.isVisible():
            each.window.close()
        each.window.deleteLater()
        each.settle()


@pytest.fixture
def hand(launch):
    return launch()


@pytest.fixture(scope="session")
def through_a_gl_view(qapp):
    """One view for all the tests, since each new one has its shaders made again."""
    import numpy as np
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QImage, QTransform

    from frustumviz.ui.gl.view import GLView

    wanted = []

    def paint():
        from OpenGL import GL

        for drawing, size, samples, image in wanted:
            view.draw(drawing, size, samples)
            GL.glReadPixels(0, 0, *size, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, np.frombuffer(image.bits(), np.uint8))

    def take(drawing, size, samples):
        image = QImage(*size, QImage.Format.Format_RGBA8888_Premultiplied)
        view.resize(*size)
        wanted[:] = [(drawing, size, samples, image)]
        view.grabFramebuffer()
        wanted.clear()
        return image.transformed(QTransform.fromScale(1, -1))

    view = GLView(paint)
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.show()
    yield take
    view.release()
    view.close()


@pytest.fixture(params=["offscreen", "view"])
def rendered(request, qapp):
    """Gives a drawing's RGBA pixels, without its labels. A test that takes it runs on both renderers."""
    from frustumviz.ui.export.raster import pixels_of
    from frustumviz.ui.gl.offscreen import offscreen
    from frustumviz.ui.gl.steps import at_once

    def take(drawing, samples=1):
        how = (drawing, tuple(map(round, drawing.size)), samples)
        if request.param == "view":
            return pixels_of(request.getfixturevalue("through_a_gl_view")(*how)).astype(int)
        return pixels_of(at_once(offscreen().picture(*how))).astype(int)

    return take
