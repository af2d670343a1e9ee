"""Each task's layout: the topics, presenting, and what greets a new user."""

import sys
from types import ModuleType

import pytest
from driving import cut_text
from PySide6.QtWidgets import QAbstractButton, QWidget

from frustumviz.controls.kinds import Number, fixed
from frustumviz.lessons.library import built_in_lessons
from frustumviz.panes.kinds import VIEWPORT, in_a_row
from frustumviz.topics import PIPELINE, TABS, Tab, registry
from frustumviz.topics.declaration import Topic
from frustumviz.topics.parts import Column, Section, Text, keys_in
from frustumviz.topics.registry import all_controls, all_topics
from frustumviz.ui.gl.offscreen import offscreen
from frustumviz.ui.painting.labels import placed
from frustumviz.ui.panes import pane as pane_module
from frustumviz.ui.widgets.card_view import CardView
from frustumviz.ui.widgets.rows import Row

CLICKER = ("Space", "Right", "Down", "PgDown", "Left", "Up", "PgUp", "B", ".")


def shown(hand, kind):
    return [each for each in hand.window.findChildren(kind) if each.isVisible()]


@pytest.mark.parametrize(
    ("convention", "kind"), [("opengl", "perspective"), ("direct3d", "off-axis"), ("opencv", "orthographic")]
)
def test_every_topic_fits_1366_by_768_with_no_text_cut(hand, convention, kind):
    hand.choose("convention", convention)
    hand.choose("kind", kind)
    for topic in TABS:
        hand.tab(topic)
        # The sidebar folds a section to fit only after it has been laid out.
        hand.settle()
        assert hand.window.size().toTuple() == (1366, 728)
        assert cut_text(hand.window) == [], topic


def test_only_one_groups_topics_show_and_the_bar_stays_put(hand):
    bar = hand.window.topics
    place = bar.mapTo(hand.window, bar.rect().topLeft())
    for topic, tab in TABS.items():
        hand.tab(topic)
        titles = [bar.tabs.tabText(index) for index in range(bar.tabs.count())]
        assert titles == [each.title for each in TABS.values() if each.group == tab.group]
        assert bar.mapTo(hand.window, bar.rect().topLeft()) == place


def test_every_control_is_in_some_topic():
    topics = all_topics().values()
    parts = [part for topic in topics for part in (topic.below, topic.beside)]
    parts += [part for topic in topics for section in topic.sections for part in section.parts]
    # The scrubber, and a row of buttons.
    assert set(all_controls()) - set(keys_in(*parts)) == {"stage", "classical_view"}


def test_a_new_topic_needs_only_its_module_and_a_line_of_the_list(launch, monkeypatch):
    size = Number(key="probe.scale", label="Size", tip="", span=fixed((1.0, 9.0)))
    module = ModuleType("frustumviz.topics.sizes")
    module.TOPIC = Topic(
        panes=in_a_row(VIEWPORT),
        sections=[Section("Size", [size.key])],
        controls=[size],
        beside=Column([Text(lambda pipeline: f"It is {pipeline.document.probe.scale:g}", name="size"), None]),
    )
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(TABS, "sizes", Tab("sizes", PIPELINE, "Sizes", ""))
    for name in ("_loaded", "_known"):
        monkeypatch.setattr(registry, name, dict(getattr(registry, name)))
    hand = launch()
    hand.tab("sizes")
    hand.type("probe.scale", 4)
    assert hand.part("size").text() == "It is 4"
    assert [pane.isVisible() for pane in hand.panes] == [False, False, True]
    assert [row.control.label for row in shown(hand, Row)] == ["Size"]


def test_pose_is_open_where_it_fits_unless_the_user_folds_it(hand):
    for height, wanted in ((940, True), (600, False), (940, True)):
        hand.window.resize(1366, height)
        hand.wait_until(lambda wanted=wanted: ("Pose" in hand.window.sidebar.unfolded()) == wanted)
    hand.press("Pose")
    hand.window.resize(1366, 950)
    hand.settle()
    assert "Pose" not in hand.window.sidebar.unfolded()


def test_presenting_shows_a_large_p_the_control_in_use_and_a_large_scrubber(hand):
    usual = hand.area.scrubber.track.height()
    hand.type("near", 2)
    hand.keys("F5")
    (card,), (row,) = shown(hand, CardView), shown(hand, Row)
    assert (card.card.heading, row.control.key) == ("P", "near")
    assert card.scale > 1.6
    assert hand.area.scrubber.track.height() > 1.6 * usual
    assert cut_text(hand.window) == []
    before = card.card
    hand.press("FOV")
    hand.slide("fov", 0.25)
    assert card.card.rows[0] != before.rows[0]
    hand.drag_handle(hand.area.world, "far", (-20, 0))
    assert [row.control.key for row in shown(hand, Row)] == ["far"]


@pytest.mark.parametrize("key", ["fov", "convention"])
def test_a_clicker_never_changes_a_value_whatever_has_the_focus(hand, key):
    hand.store.use(all_controls()[key])
    hand.keys("F5")
    (row,), before = shown(hand, Row), hand.pipeline.clip_from_world
    takers = [each for each in (*row.findChildren(QWidget), *hand.panes) if each.isVisible() and each.focusPolicy()]
    for each in takers:
        each.setFocus()
        for name in CLICKER:
            hand.keys(name)
        each.clearFocus()
    assert (hand.pipeline.clip_from_world == before).all()
    assert not hand.store.unsaved


def test_the_page_keys_step_the_morph_past_a_slider_that_has_the_focus(hand, monkeypatch):
    monkeypatch.setattr("frustumviz.ui.panes.scrubber.MOVE_SECONDS", 0.05)
    hand.row("fov").slider.setFocus()
    for name, stage in (("PgDown", 2), ("PgDown", 3), ("PgUp", 2)):
        hand.keys(name)
        hand.wait_until(lambda: not hand.area.scrubber.player.playing)
        assert (hand.document.stage, hand.value("fov")) == (stage, 32)


def test_a_message_outlasts_a_hint(hand, dialogs, tmp_path):
    dialogs.path = tmp_path / "mine.frustum.json"
    hand.keys("Ctrl+S")
    hand.hover(hand.area.cube, (30, 90))
    hand.hover(hand.area.world, hand.area.world.drawing.handles["far"].at)
    assert hand.window.status.message.text().startswith("Saved")


@pytest.mark.parametrize("answer", ["New here", "×"])
def test_lesson_1_is_offered_until_it_is_taken_or_dismissed(launch, answer):
    first = launch()
    first.press(answer, first.window.teaching.offer)
    assert first.store.in_lesson == (answer != "×")
    first.window.close()
    assert not any(each.text().startswith("New here") for each in shown(launch(), QAbstractButton))


def test_a_presented_lesson_shows_p_but_not_while_it_could_answer_a_question(hand):
    hand.press("New here")
    hand.keys("F5")
    assert shown(hand, CardView) == []
    hand.keys("Space")
    assert [each.card.heading for each in shown(hand, CardView)] == ["P"]


def test_a_presented_topic_keeps_its_own_panel_and_fits(hand):
    hand.keys("F5")
    hand.window.resize(1366, 768)
    for topic in ("probe", "triangles", "derivations", "clipping", "depth", "lenses", "2d"):
        hand.store.set_view(topic=topic)
        hand.settle()
        assert hand.page(topic).isVisible()
        assert ("P" in [each.card.heading for each in shown(hand, CardView)]) == (topic != "2d")
        assert (cut_text(hand.window), hand.window.width()) == ([], 1366), topic


def test_steps_done_in_an_earlier_visit_still_count(launch):
    first = launch()
    first.press("New here")
    panel = first.window.teaching.panel
    first.click(panel.page.choices[panel.progress.attempt.step.answer])
    first.window.close()
    second = launch()
    second.window.teaching.open(next(iter(built_in_lessons())))
    assert second.window.teaching.panel.progress.solved == {0}


@pytest.mark.parametrize("renderer", ["offscreen", "view"])
def test_a_restored_pane_has_its_labels_where_they_were(launch, monkeypatch, renderer):
    monkeypatch.setattr(offscreen(), "asked_renderer", renderer)
    hand, painted = launch(), {}
    paint = pane_module.paint_labels

    def noted(painter, drawing, reserved, placing):
        painted[drawing.labels[0].text] = placed(drawing, reserved)
        paint(painter, drawing, reserved, placing)

    monkeypatch.setattr(pane_module, "paint_labels", noted)
    for pane in hand.panes:
        pane.redraw()
    hand.wait_until(lambda: len(painted) == 3)
    before = dict(painted)
    for pane in (hand.area.world, hand.area.viewport):
        for _ in range(2):
            hand.area.toggle_maximised(pane)
            hand.settle()
        assert painted == before
