"""A fault while something is painted, or an event is handled, is reported and shown, and the window lives on."""

import pkgutil
from importlib import import_module

import pytest
from driving import pixels

from frustumviz import ui
from frustumviz.ui.gl.renderer import Renderer
from frustumviz.ui.panes import pane as panes


def visible_panes(hand):
    return [each for each in hand.window.findChildren(panes.Pane) if each.isVisible()]


def is_reason(drawing):
    return any("could not be drawn" in each.text and "planted" in each.text for each in drawing.labels)


@pytest.mark.parametrize(
    ("topic", "owner", "name"),
    [
        ("triangles", panes, "marked"),
        ("probe", panes, "marked"),
        ("triangles", panes, "paint_labels"),
        ("probe", panes, "paint_labels"),
        ("probe", Renderer, "render_to"),
    ],
)
def test_a_pane_that_fails_says_why_and_recovers(topic, owner, name, hand, qtbot, monkeypatch):
    sound = getattr(owner, name)

    def failing(*arguments):
        if not is_reason(next(each for each in arguments if hasattr(each, "labels"))):
            raise ValueError("planted")
        return sound(*arguments)

    with monkeypatch.context() as patch, qtbot.capture_exceptions() as heard:
        patch.setattr(owner, name, failing)
        hand.tab(topic)
        hand.type("fov", "40")
        for pane in visible_panes(hand):
            shown = pixels(pane)
            assert is_reason(pane.drawing)
            assert (shown[..., 0] - shown[..., 2] > 60).sum() > 50
    assert {str(error) for _, error, _ in heard} == {"planted"}
    hand.type("fov", "45")
    assert not any(is_reason(pane.drawing) for pane in visible_panes(hand))


def test_a_fault_under_the_pointer_is_reported_and_the_window_lives_on(hand, qtbot, monkeypatch):
    # One that Python itself raises. Those crash PySide at once.
    with monkeypatch.context() as patch, qtbot.capture_exceptions() as heard:
        patch.setattr(hand.store, "hold", lambda *_: 1 / 0)
        hand.drag(hand.area.world, (30, 200), (60, 220))
    assert {kind for kind, _, _ in heard} == {ZeroDivisionError}
    hand.type("fov", "45")
    assert hand.value("fov") == 45


def test_a_fault_while_asking_to_save_keeps_the_window_open(hand, qtbot, monkeypatch):
    with monkeypatch.context() as patch, qtbot.capture_exceptions() as heard:
        patch.setattr(hand.window.files, "may_discard", lambda: 1 / 0)
        hand.window.close()
    assert len(heard) == 1
    assert hand.window.isVisible()


def test_no_method_that_qt_calls_lets_an_exception_out(qapp):
    modules = [import_module(each.name) for each in pkgutil.walk_packages(ui.__path__, f"{ui.__name__}.")]
    overrides = {
        f"{kind.__name__}.{name}": method
        for module in modules
        for kind in vars(module).values()
        if isinstance(kind, type) and kind.__module__ == module.__name__
        for name, method in vars(kind).items()
        if callable(method) and not name.startswith("_")
        if any(name in vars(base) for base in kind.__mro__ if base.__module__.startswith("PySide6"))
    }
    assert {"Window.closeEvent", "GLView.paintGL", "Prose.sizeHint"} <= overrides.keys()
    assert [name for name, method in overrides.items() if not hasattr(method, "__wrapped__")] == []
