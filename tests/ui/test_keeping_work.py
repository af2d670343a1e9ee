"""Saving, reopening, exporting, settings, recovery and faults."""

import itertools
import subprocess
import sys
import time
from pathlib import Path

import pytest
from driving import pixels, share_changed
from PIL import Image
from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from frustumviz.formats import saved
from frustumviz.topics.registry import all_controls
from frustumviz.ui import settings
from frustumviz.ui.shell import faults

Answer = QMessageBox.StandardButton


def test_save_new_and_reopen_from_the_recent_files(hand, dialogs, tmp_path):
    hand.press("85")
    hand.choose("convention", "unreal")
    edited, picture = hand.document, pixels(hand.area.viewport)
    assert hand.window.isWindowModified()
    dialogs.path = tmp_path / "my work"
    hand.keys("Ctrl+S")
    assert not hand.window.isWindowModified()
    assert "my work.frustum.json" in hand.window.windowTitle()
    hand.keys("Ctrl+N")
    assert hand.document != edited
    recent = hand.window.commands.menus["Open recent"]
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    hand.wait_until(lambda: hand.store.path is not None)
    assert hand.document == edited
    assert share_changed(picture, pixels(hand.area.viewport)) == 0
    assert dialogs.asked == []


@pytest.mark.parametrize("keys", ["Ctrl+N", "Ctrl+Q"])
def test_unsaved_work_is_lost_only_by_consent(hand, dialogs, tmp_path, keys):
    hand.press("85")
    edited = hand.document
    for dialogs.answer, dialogs.path in ((Answer.Cancel, ""), (Answer.Save, ""), (Answer.Save, tmp_path / "no" / "a")):
        hand.keys(keys)
        assert hand.window.isVisible()
        assert hand.document == edited
    assert "cannot be written" in hand.window.notices.text("saving")
    dialogs.path = tmp_path / "a.frustum.json"
    hand.keys(keys)
    assert saved.load(dialogs.path) == edited
    assert hand.document != edited or not hand.window.isVisible()


def test_reopening_a_file_and_saving_first_shows_what_was_saved(hand, dialogs, tmp_path):
    dialogs.path, dialogs.answer = tmp_path / "a.frustum.json", Answer.Save
    hand.keys("Ctrl+S")
    hand.type("near", 3)
    hand.open(dialogs.path)
    assert hand.value("near") == saved.load(dialogs.path).projection.near == 3


def test_a_number_typed_without_enter_is_saved_and_asked_about(hand, dialogs, tmp_path):
    dialogs.path, dialogs.answer, field = tmp_path / "a.frustum.json", Answer.Save, hand.row("near").field
    for near, finish in ((3, lambda: hand.keys("Ctrl+S")), (4, hand.window.close)):
        hand.click(field)
        field.selectAll()
        QTest.keyClicks(field, str(near))
        finish()
        assert saved.load(dialogs.path).projection.near == near


def test_an_edit_made_while_a_mesh_loads_is_kept(hand, tmp_path):
    (tmp_path / "t.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    hand.window.files.open(tmp_path / "t.obj")
    hand.store.set(all_controls()["depth.format"], "unorm16")
    hand.wait_until(lambda: hand.pipeline.imported is not None)
    assert hand.document.depth.format == "unorm16"


def test_a_moving_pointer_does_not_put_off_the_recovery_copy(hand, tmp_path):
    hand.press("85")
    keys = itertools.cycle(["near", "far"])
    hand.wait_until(lambda: hand.store.hover(next(keys), None) or list(tmp_path.glob("data/recovery/*.json")))
    assert saved.load(next(tmp_path.glob("data/recovery/*.json"))).projection == hand.document.projection


def test_reset_to_defaults_can_be_undone(hand):
    first = hand.document
    hand.press("85")
    hand.type("object.scale.0", 3)
    edited = hand.document
    hand.window.commands["reset"].trigger()
    assert hand.document == first
    hand.keys("Ctrl+Z")
    assert hand.document == edited


def test_an_exported_png_reopens_as_the_same_document(hand, dialogs, tmp_path):
    hand.type("focal", 24)
    edited, dialogs.path = hand.document, tmp_path / "view.png"
    hand.keys("Ctrl+E")
    dialog = hand.window.findChild(QDialog)
    hand.click(dialog.save)
    hand.wait_until(lambda: "view.png" in hand.window.status.message.text())
    assert Image.open(dialogs.path).size == (1920, 1080)
    hand.activate()
    hand.keys("Ctrl+Z")
    hand.open(dialogs.path)
    assert hand.document == edited
    assert hand.store.path is None


def test_a_pane_is_copied_to_the_clipboard(hand):
    hand.type("viewport.resolution.0", 500)
    hand.window.commands["copy viewport"].trigger()
    assert QApplication.clipboard().image().size().toTuple() == (500, 1080)


def test_the_layout_and_the_theme_are_remembered(launch):
    first = launch()
    first.press("Object")
    first.area.across.moveSplitter(400, 1)
    first.window.commands["dark"].trigger()
    first.press("□", first.area.world)
    first.window.close()
    second = launch()
    assert second.area.across.sizes() == pytest.approx([400, 665], abs=3)
    assert "Object" in second.window.sidebar.unfolded()
    assert pixels(second.window).mean() < 80


@pytest.mark.parametrize(
    "junk", ["", "7", '"neon"', "[[", '{"down": [0, -5]}', '[1, "Pose"]', "\0ÿ", "[" * 100_000], ids=len
)
def test_damaged_settings_give_way_to_defaults(launch, junk):
    store = QSettings(str(settings.data_folder() / "frustumviz.ini"), QSettings.Format.IniFormat)
    for name in settings.Preferences.__struct_fields__:
        store.setValue(name, junk)
    store.sync()
    hand = launch()
    assert hand.window.commands["system"].isChecked()
    assert min(pane.height() for pane in hand.panes) > 150
    assert hand.window.sidebar.unfolded()[:2] == ["Projection", "Lens"]


_EDIT_AND_WAIT = """
from pathlib import Path
from frustumviz.topics.registry import all_controls
from frustumviz.ui.app import application
app = application()
from frustumviz.ui.shell.window import Window
window = Window()
window.store.mark_saved(Path("mine.frustum.json"))
window.store.set(all_controls()["near"], 3.25)
app.exec()
"""


def test_work_is_offered_back_after_the_process_is_killed_and_not_before(launch, tmp_path):
    folder, give_up = tmp_path / "data", time.monotonic() + 120
    with subprocess.Popen([sys.executable, "-c", _EDIT_AND_WAIT]) as app:
        try:
            while not list(folder.glob("recovery/*.json")):
                assert app.poll() is None
                assert time.monotonic() < give_up, "no work was kept"
                time.sleep(0.05)
            assert not launch().window.notices.text("recovery")
        finally:
            app.kill()
    hand = launch()
    hand.press("Restore")
    hand.wait_until(lambda: not hand.window.notices.text("recovery"))
    assert hand.value("near") == 3.25
    assert (hand.store.unsaved, hand.store.path.name) == (True, "mine.frustum.json")
    assert len(list(folder.glob("recovery/*.json"))) == 1
    hand.window.close()
    assert list(folder.glob("recovery/*")) == []


def test_an_unexpected_exception_is_shown_with_details_and_the_app_carries_on(hand, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    faults.report_faults(hand.window.notices)
    # In a loop, as in the app. From `processEvents`, older PySides raise it in the caller.
    loop = QEventLoop()
    QTimer.singleShot(0, lambda: 1 / 0)
    QTimer.singleShot(50, loop.quit)
    loop.exec()
    hand.wait_until(lambda: "ZeroDivisionError" in hand.window.notices.text("fault"))
    hand.press("Copy details")
    assert Path(__file__).name in QApplication.clipboard().text()
    hand.press("50")
    assert hand.value("focal") == pytest.approx(50)
