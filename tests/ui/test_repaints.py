"""Counts of uploads, frames and work, which unlike times are the same on every machine."""

import pytest
import trimesh
from driving import pixels
from PySide6.QtCore import QEvent, QObject
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from frustumviz.topics import TABS
from frustumviz.ui.gl import meshes
from frustumviz.ui.gl.canvas import Canvas
from frustumviz.ui.gl.offscreen import offscreen
from frustumviz.ui.widgets.live import Live


@pytest.fixture
def calls(monkeypatch):
    def count(owner, name):
        seen, original = [], getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda first, *rest: seen.append(first) or original(first, *rest))
        return seen

    return count


def test_a_parameter_change_uploads_no_mesh_and_a_scene_uploads_one_for_all_panes(hand, calls):
    uploads = calls(meshes.Meshes, "__init__")
    for key in ("fov", "near", "pose.eye.0", "object.scale.0", "stage"):
        hand.slide(key, 0.7)
    hand.choose("convention", "unreal")
    hand.rest()
    assert uploads == []
    meshes._uploaded[:] = meshes._uploaded[-1:]
    hand.choose("scene", "portrait")
    assert len(uploads) == 1


def test_a_burst_of_changes_makes_one_frame(hand, calls):
    slider, frames = hand.row("fov").slider, calls(Canvas, "start")
    hand.store.hold(hand)
    for value in range(300, 350):
        slider.setValue(value)
    hand.settle()
    assert len(frames) == len(set(frames)) == 3


def test_only_the_panes_that_changed_are_drawn(hand, calls):
    frames = calls(Canvas, "start")
    hand.drag(hand.area.cube, (40, 150), (90, 150))
    hand.rest()
    assert set(frames) == {hand.area.cube._canvas}
    frames.clear()
    hand.slide("stage", 0.6)
    hand.rest()
    assert set(frames) == {hand.area.world._canvas}


def test_pointing_at_a_control_draws_a_large_scene_lightly_and_then_whole(hand, tmp_path, monkeypatch):
    trimesh.creation.torus(1, 0.3, major_sections=400, minor_sections=130).export(tmp_path / "ring.stl")
    hand.open(tmp_path / "ring.stl")
    hand.rest()
    roughness = []
    monkeypatch.setattr(hand.area.world._canvas, "start", lambda drawing, *_: roughness.append(drawing.look.rough))
    hand.hover(hand.row("far"), (20, 10))
    hand.rest()
    assert set(roughness) == {True}
    assert hand.area.world._whole is not None


def test_a_closed_tab_does_no_work(hand, calls):
    for topic in reversed(TABS):
        hand.tab(topic)
    refreshed = [calls(kind, "refresh") for kind in {type(each) for each in hand.window.findChildren(Live)}]
    hand.slide("near", 0.5)
    assert any(refreshed)
    assert all(widget.isVisible() for each in refreshed for widget in each)


@pytest.mark.parametrize("topic", ["matrices", "depth"])
def test_an_idle_window_paints_nothing(hand, topic):
    painted = []

    class Watch(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                painted.append(watched)
            return False

    hand.tab(topic)
    watch = Watch()
    for each in hand.window.findChildren(QWidget):
        each.installEventFilter(watch)
    hand.type("near", 2.5)
    QTest.qWait(100)
    assert hand.area.world in painted
    if topic == "matrices":
        hand.wait_until(lambda: not hand.page("matrices").changes.places)
    hand.row("near").field.clearFocus()
    hand.rest()
    painted.clear()
    QTest.qWait(900)
    assert painted == []


def test_a_step_of_a_drag_repaints_the_window_once(hand):
    requests = []

    class Watch(QObject):
        def eventFilter(self, watched, event):
            requests.extend([event.type()] * (event.type() == QEvent.Type.UpdateRequest))
            return False

    slider, watch = hand.row("fov").slider, Watch()
    hand.store.hold(hand)
    for value in (300, 305, 310):
        requests.clear()
        slider.setValue(value)
        hand.settle()
        hand.window.installEventFilter(watch)
    assert len(requests) == 1


def test_what_is_repainted_in_part_or_roughly_ends_as_a_fresh_painting_would(hand):
    for topic, key in (("matrices", "fov"), ("distortion", "distortion.k1")):
        hand.tab(topic)
        hand.slide(key, 0.3)
        hand.rest()
        if topic == "matrices":
            hand.wait_until(lambda: not hand.page("matrices").changes.places)
        shown = []
        for _ in range(2):
            QApplication.sync()
            shown.append(hand.window.screen().grabWindow(hand.window.winId()).toImage())
            hand.window.repaint()
        assert shown[0] == shown[1]


@pytest.mark.parametrize("renderer", ["offscreen", "view"])
def test_a_hidden_pane_gives_its_buffers_back(launch, monkeypatch, renderer):
    from OpenGL import GL

    def textures():
        offscreen().make_current()
        # Names are handed out from the lowest, or one after another.
        newest = int(GL.glGenTextures(1))
        GL.glDeleteTextures([newest])
        return sum(map(GL.glIsTexture, range(newest + 500)))

    monkeypatch.setattr(offscreen(), "asked_renderer", renderer)
    hand = launch()
    picture, held = pixels(hand.area.cube), textures()
    hand.area.toggle_maximised(hand.area.world)
    assert textures() < held
    hand.area.toggle_maximised(None)
    hand.settle()
    assert (pixels(hand.area.cube) == picture).all()
