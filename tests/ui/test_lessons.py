"""Lessons, played through the real controls."""

import json
from pathlib import Path

import numpy as np
import pytest
from driving import cut_text
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from frustumviz.controls.kinds import Choice, Switch
from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.markup import plain_text
from frustumviz.errors import InputError
from frustumviz.formats import saved
from frustumviz.lessons.library import built_in_lessons
from frustumviz.lessons.progress import Progress
from frustumviz.topics.registry import all_controls
from frustumviz.ui import settings
from frustumviz.ui.painting.labels import placed
from frustumviz.ui.widgets.card_view import CardView
from frustumviz.ui.widgets.prose import Prose
from frustumviz.ui.widgets.rows import Row

LESSONS = list(built_in_lessons())
RELEASED = sorted((Path(__file__).parents[1] / "saved" / "lessons").iterdir())


def start(hand, index):
    menu = hand.window.commands.menus["Learn"]
    menu.popup(hand.window.pos())
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(menu.actions()[index]).center())
    hand.settle()
    return hand.window.teaching.panel


def slide_until_met(hand, panel, slider):
    """Pixel by pixel at the worst, so the goal must be within the slider's reach. Only the end is painted."""
    hand.window.setUpdatesEnabled(False)
    shares = (share for count in (6, 25, slider.width()) for share in np.linspace(0, 1, count))
    while not panel.progress.attempt.met:
        hand.drag(slider, (slider.x_of(slider.share), 10), (slider.x_of(next(shares)), 10), steps=1)
    hand.window.setUpdatesEnabled(True)
    hand.settle()


def work_control(hand, panel, key, goal):
    if key == "stage":
        slide_until_met(hand, panel, hand.area.scrubber.track)
        return
    row = panel.page.findChild(Row, key)
    if isinstance(all_controls()[key], Switch):
        hand.click(row.box, (8, row.box.height() / 2))
    elif isinstance(all_controls()[key], Choice):
        hand.pick(row.combo, list(all_controls()[key].options(hand.pipeline)).index(goal.equals))
    else:
        slide_until_met(hand, panel, row.slider)


def solve(hand, panel):
    """With nothing but what is inside the text, the scrubber, and a chain's middle factor."""
    step = panel.progress.attempt.step
    if step.choices:
        hand.click(panel.page.choices[step.answer])
    elif step.highlight is not None:
        work_control(hand, panel, step.highlight, step.goals[0])
    elif step.show.below == "hierarchy.chain":
        cards = hand.part("chain")
        hand.click(cards.childAt(cards.rect().center()) or cards)
    else:
        for _ in range(6):
            if not panel.progress.attempt.met:
                hand.click(panel.page.form.findChild(QAbstractButton))


def shown_words(hand):
    prose = [plain_text(each.text()) for each in hand.window.findChildren(Prose) if each.isVisible()]
    return prose + [label.text for pane in hand.area.panes for label, _ in placed(pane.drawing)]


def check_screen(hand, panel):
    attempt, main = panel.progress.attempt, hand.area.panes[0]
    assert (attempt.broken, attempt.refusals, cut_text(hand.window)) == (None, [], []), attempt.step.text
    assert main.width() * main.height() >= hand.window.width() * hand.window.height() / 3, attempt.step.text
    assert not hand.window.sidebar.isVisible()
    assert not hand.window.topics.isVisible()
    # A formula that cannot be read is shown as it was typed.
    assert "$" not in plain_text(panel.page.text.text() + "\n" + panel.page.reason.text())
    labels = [label.text for label, _ in placed(main.drawing)]
    for mark in attempt.layout.marks.values():
        assert any(text.startswith(mark.partition("{")[0]) for text in labels), mark


def places(hand, panel):
    return [(each.mapTo(hand.window, QPoint()), each.size()) for each in (panel.back, panel.next)]


def test_there_are_twenty():
    assert len(LESSONS) == 20


@pytest.mark.parametrize("index", range(len(LESSONS)), ids=[path.name[:-13] for path in LESSONS])
def test_a_lesson_plays_to_its_end_and_gives_the_work_back(hand, index):
    hand.type("fov", 50)
    own = hand.document
    panel = start(hand, index)
    steps, buttons = saved.load(LESSONS[index]).lesson.steps, places(hand, panel)
    assert (hand.window.width(), hand.window.height()) == (1366, 728)
    for step in steps:
        attempt = panel.progress.attempt
        assert (attempt.step, attempt.concluded, panel.page.reason.text()) == (step, False, "")
        check_screen(hand, panel)
        for wrong in set(range(len(step.choices))) - {step.answer}:
            hand.click(panel.page.choices[wrong])
            assert not attempt.concluded
            assert panel.page.reason.text() == step.replies[wrong] != ""
            check_screen(hand, panel)
        assert not settings.is_finished(LESSONS[index])
        solve(hand, panel)
        assert attempt.solved, step.text
        assert panel.page.reason.text() == step.afterwards != ""
        check_screen(hand, panel)
        assert places(hand, panel) == buttons
        hand.click(panel.leave if step is steps[-1] else panel.next)
    assert settings.is_finished(LESSONS[index])
    assert not panel.isVisible()
    assert (hand.document, hand.store.marks) == (own, {})
    hand.keys("Ctrl+Z")
    assert not hand.store.unsaved


def test_a_clicker_goes_through_every_step_in_large_text_that_fits_and_changes_no_value(hand):
    panel = start(hand, 0)
    usual = panel.page.text.heightForWidth(10_000)
    hand.store.present(True)
    hand.settle()
    hand.window.showNormal()
    hand.window.resize(1366, 768)
    hand.wait_until(lambda: hand.window.size().toTuple() == (1366, 768))
    hand.window.setUpdatesEnabled(False)
    assert panel.page.text.heightForWidth(10_000) > 1.2 * usual
    for step in (step for path in LESSONS for step in saved.load(path).lesson.steps):
        before = hand.document
        assert (panel.progress.attempt.step, cut_text(panel)) == (step, [])
        panel.step_by(1)
        hand.settle()
        if {goal.measure for goal in step.goals} in ({"stage"}, {"cuts_left"}, {"triangle_cuts_left"}, {"factor"}):
            for _ in range(6):
                hand.wait_until(lambda: not hand.area.scrubber.player.playing)
                hand.settle()
                if not panel.progress.attempt.concluded:
                    panel.step_by(1)
            assert panel.progress.attempt.met, step.text
            assert (hand.document.projection, hand.document.pose) == (before.projection, before.pose)
        else:
            assert hand.document == before
        assert (panel.page.reason.text(), cut_text(panel)) == (step.afterwards, [])
        panel.step_by(1)
        hand.settle()
    assert hand.store.in_lesson
    assert settings.preferences().finished_lessons == ()


def test_a_steps_main_pane_stays_the_widest_when_it_is_presented(hand):
    start(hand, 0)
    hand.press("Skip")
    hand.store.present(True)
    hand.settle()
    hand.window.showNormal()
    hand.window.resize(1366, 768)
    hand.wait_until(lambda: hand.window.size().toTuple() == (1366, 768))
    assert hand.area.scrubber.isVisible()
    assert hand.area.viewport.width() > hand.area.world.width()


def test_a_clicker_takes_back_what_it_showed_before_it_goes_back(hand):
    panel = start(hand, 6)
    for index in (2, 3):
        while panel.progress.index < index:
            hand.press("Skip")
        before = (index, hand.document, shown_words(hand))
        for direction in (1, -1):
            panel.step_by(direction)
            hand.settle()
            assert ((panel.progress.index, hand.document, shown_words(hand)) == before) == (direction < 0)
    panel.step_by(-1)
    assert panel.progress.index == 2


def test_a_reset_goes_back_to_the_steps_own_start(hand):
    panel = start(hand, 10)
    row = panel.page.findChild(Row, "flat.window_angle_deg")
    assert not row.reset.isVisible()
    hand.type_in(row.field, 10)
    hand.click(row.reset)
    assert hand.document.flat.window_angle_deg == 20


def test_steps_can_be_skipped_and_gone_back_to_and_one_lesson_leads_to_the_next(hand):
    panel = start(hand, 0)
    first = hand.document
    hand.press("Skip")
    hand.press("Back")
    assert hand.document == first
    while not panel.progress.at_end:
        hand.press("Skip")
    solve(hand, panel)
    hand.press("Next lesson")
    assert panel.title.text() == built_in_lessons()[LESSONS[1]]
    assert not settings.is_finished(LESSONS[0])


def test_the_marks_tell_the_truth_in_every_pane_and_only_after_the_answer(hand):
    panel = start(hand, 0)
    assert hand.pipeline.objects_in_view() == (2, 2)
    assert not any("px" in text for text in shown_words(hand))
    solve(hand, panel)
    hand.press("Show everything")
    assert len(hand.area.panes) == 3
    for pane in hand.area.panes:
        assert {"A: 4 away, 400 px", "B: 8 away, 200 px"} <= {label.text for label in pane.drawing.labels}


@pytest.mark.parametrize(
    ("key", "value", "named"),
    [("convention", "direct3d", "convention"), ("scene", "railway", "scene"), ("kind", "orthographic", "projection")],
)
def test_words_that_a_change_may_have_made_false_give_way_until_the_step_is_restored(hand, key, value, named):
    panel = start(hand, 0)
    hand.press("Skip")
    hand.press("Show everything")
    hand.type("object.translate.2", -2)
    sound = hand.document
    assert panel.page.isVisible()
    hand.choose(key, value)
    assert not panel.page.isVisible()
    assert f"changed the {named}" in panel.warning.text()
    hand.press("Restore the step")
    assert panel.page.isVisible()
    assert hand.document == sound
    hand.press("Show less")
    check_screen(hand, panel)


def test_the_highlight_goes_around_its_field_once_everything_is_shown(hand):
    start(hand, 4)
    hand.press("Show everything")
    row = hand.window.sidebar.findChild(Row, "fov")
    assert hand.store.spotlit == "fov"
    assert row.rect().adjusted(3, 3, -3, -3).contains(row.field.geometry())


def test_no_gesture_in_a_steps_panes_changes_what_it_speaks_of(hand):
    panel = start(hand, 0)
    hand.press("Skip")
    before = hand.document
    for pane in hand.area.panes:
        centre = np.array(pane.rect().center().toTuple())
        assert not pane.drawing.handles
        hand.click(pane)
        hand.drag(pane, centre, centre + 30)
        hand.wheel(pane, 2)
    assert hand.document.view.world != before.view.world
    assert replace(hand.document, view=before.view) == before
    assert panel.page.isVisible()


def test_a_conclusion_is_not_stated_as_fact_once_the_task_is_undone(hand):
    panel = start(hand, 5)
    solve(hand, panel)
    assert "Done" in panel.page.verdict.text()
    hand.keys("Ctrl+Z")
    assert "Once you have" in panel.page.verdict.text()


def press_in_panel(hand, step):
    measure = step.goals[0].measure
    if measure == "factor":
        hand.click(hand.part("factors").findChildren(CardView)[int(step.goals[0].at_least) - 1])
    else:
        hand.press({"cuts_left": "Next cut", "findings": "Fix it", "pasted": "Make it"}[measure])


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name[:-13])
def test_a_lesson_written_for_the_first_release_still_plays(hand, path):
    hand.open(path)
    panel = hand.window.teaching.panel
    for step in saved.load(path).lesson.steps:
        attempt = panel.progress.attempt
        assert (attempt.step, attempt.refusals, attempt.concluded) == (step, [], False)
        assert len(hand.area.panes) == 3
        if "Normalise" in step.text:
            hand.press("Normalise")
        elif step.choices or step.highlight:
            solve(hand, panel)
        for _ in range(6):
            if not attempt.solved:
                press_in_panel(hand, step)
        assert (attempt.solved, attempt.broken) == (True, None), step.text
        hand.click(panel.next)
    assert not hand.store.in_lesson
    assert settings.preferences().finished_lessons == ()


def written(tmp_path, *steps):
    fields = json.loads(LESSONS[0].read_text("utf-8")) | {"lesson": {"title": "<h1>Mine", "steps": steps}}
    (tmp_path / "mine.frustum.json").write_text(json.dumps(fields))
    return tmp_path / "mine.frustum.json"


def test_a_lecturers_lesson_opens_as_a_file_and_its_text_stays_text(hand, tmp_path):
    text = '<img src="secret.png"> $x$ **y**'
    hand.open(written(tmp_path, {"text": text, "set": {"near": 3}, "goals": [{"measure": "far", "at_least": 20}]}))
    panel = hand.window.teaching.panel
    assert plain_text(panel.page.text.text()) == text
    assert hand.value("near") == 3
    hand.type_in(panel.page.findChild(Row, "far").field, 25)
    hand.press("Finish")
    assert not hand.store.in_lesson


def test_a_goal_that_needs_the_tabs_brings_them(hand, tmp_path):
    hand.open(written(tmp_path, {"text": "Open Depth.", "goals": [{"measure": "tab", "equals": "depth"}]}))
    hand.tab("depth")
    assert hand.window.teaching.panel.progress.finished


def test_a_mark_on_no_object_is_reported(hand, tmp_path):
    hand.open(written(tmp_path, {"text": "Look.", "show": {"panes": ["world"], "marks": {"Teapot": "here"}}}))
    assert any("Teapot" in text for text in shown_words(hand))


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ({"set": {"source": {"path": "x.obj"}}}, "source"),
        ({"set": {"near": "close"}}, "near"),
        ({"set": {"tab": "nowhere"}}, "tab"),
        ({"highlight": "knob"}, "knob"),
        ({"choices": ["a"], "answer": 1}, "answer"),
        ({"goals": [{"measure": "luck", "at_least": 1}]}, "luck"),
        ({"goals": [{"measure": "near"}]}, "at_least"),
        ({"choices": ["a", "b"], "replies": ["no"]}, "reply"),
        ({"reveal": {"panes": ["world"]}}, "reveal"),
        ({"show": {}}, "one pane"),
        ({"show": {"panes": ["world", "probe.world"]}}, "different"),
        ({"show": {"panes": ["probe.side"]}}, "probe.side"),
        ({"show": {"panes": ["world"], "inside": ["clipping.knob"]}}, "clipping.knob"),
        ({"show": {"panes": ["ndc"], "inside": ["stage"]}}, "world pane"),
        ({"show": {"panes": ["world"], "below": "plots"}}, "plots"),
        ({"show": {"panes": ["world"], "ranges": {"kind": [0, 1]}}}, "slider"),
        ({"show": {"panes": ["world"], "ranges": {"fov": [9, 9]}}}, "range of fov"),
        ({"show": {"panes": "world"}}, "panes"),
        ({"show": {"pane": ["world"]}}, "pane"),
    ],
)
def test_a_faulty_lesson_is_refused_with_its_step(tmp_path, step, cause):
    with pytest.raises(InputError, match=f"lesson step 2.*{cause}"):
        Progress(Pipeline(saved.load(written(tmp_path, {"text": "fine"}, {"text": "faulty", **step}))))


def test_a_refused_lesson_leaves_the_window_as_it_was(hand, tmp_path):
    hand.open(written(tmp_path, {"text": "fine"}, {"text": "faulty", "highlight": "knob"}))
    assert "mine.frustum.json: lesson step 2" in hand.window.notices.text("failure")
    assert not hand.store.in_lesson
    assert not hand.window.teaching.panel.isVisible()
