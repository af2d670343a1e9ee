"""Random real actions, in both renderers. FRUSTUMVIZ_SOAK sets how many each gets, and is the seed too."""

import gc
import os
import random
import re
from pathlib import Path

import numpy as np
import pytest
from capturing import made, write_colmap, write_nerf
from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QLabel, QLineEdit, QWidget

from frustumviz.topics import TABS
from frustumviz.topics.diagnose.examples import EXAMPLES
from frustumviz.topics.parts import keys_in
from frustumviz.topics.registry import all_controls, topic_named
from frustumviz.ui.gl.offscreen import offscreen
from frustumviz.ui.panes.pane import Pane
from frustumviz.ui.widgets.card_view import CardView
from frustumviz.ui.widgets.rows import ChoiceRow, NumberRow, Row

COUNT = int(os.environ.get("FRUSTUMVIZ_SOAK", "200"))
ENTRIES = [
    "0",
    "-1",
    "1",
    "1e-9",
    "1e9",
    "1e300",
    "-1e15",
    "inf",
    "nan",
    "179.999",
    "90",
    "0,5",
    "16:9",
    "1/0",
    "x",
    "",
]
MATRICES = [
    "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1",
    "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0",
    "1.2 0 0 0 0 2.1 0 0 0 0 -1 0 0 0 -1 0",
    "-0.09 0 0 0 0 -0.15612 0 0 0 0 -1.002 -1 0 0 -0.2002 0",
    "1e30 0 0 0 0 1e-30 0 0 0 0 1 1 0 0 1 0",
    "1 0 0 0 0 0.97 -0.239 -0.58 0 0.239 0.97 -6.8 0 0 0 1",
    "800 0 320 0 810 240 0 0 1",
    "no matrix here",
    *EXAMPLES.values(),
]
# By then every topic has been opened, and the caches have filled.
WARM_AFTER, MOST_GROWTH = 2000, 1.15
NAN = re.compile(r"\bnan\b")


def visible_in(widget):
    """Most of the window's widgets are in closed topics, so this is far quicker than `findChildren`."""
    for child in widget.children():
        if isinstance(child, QWidget) and child.isVisible():
            yield child
            yield from visible_in(child)


class Monkey:
    def __init__(self, hand, rng, captures):
        self.hand, self.rng, self.window, self.captures = hand, rng, hand.window, captures
        self.touched, self.tabs, self.unopened = set(), set(), []

    def usable(self, kind, within):
        return [each for each in visible_in(within) if isinstance(each, kind) and each.isEnabled()]

    def spot(self, widget):
        return (self.rng.uniform(1, widget.width() - 2), self.rng.uniform(1, widget.height() - 2))

    def control(self):
        hand, rng = self.hand, self.rng
        if not (rows := self.usable(Row, self.window)):
            self.button()
            return
        row = rng.choice([each for each in rows if each.objectName() not in self.touched] or rows)
        self.touched.add(row.objectName())
        if isinstance(row, ChoiceRow):
            hand.pick(row.combo, rng.randrange(row.combo.count()))
        elif not isinstance(row, NumberRow):
            hand.click(row.box, (8, 9))
        elif rng.random() < 0.5:
            hand.type_in(row.field, rng.choice(ENTRIES))
        else:
            hand.drag(row.slider, self.spot(row.slider), (rng.uniform(-30, row.slider.width() + 30), 9), steps=1)

    def seek(self):
        """Many controls show only with one option of another, such as a lens model's terms."""
        hand, rng = self.hand, self.rng
        left = [name for name in TABS for each in topic_named(name).controls if each.key not in self.touched]
        hand.tab(topic := rng.choice(left or list(TABS)))
        self.window.sidebar.unfold(self.window.sidebar.sections)
        hand.settle()
        own = {each.key for each in topic_named(topic).controls}
        if choices := [each for each in self.usable(ChoiceRow, self.window) if each.objectName() in own]:
            combo = rng.choice(choices).combo
            hand.pick(combo, rng.randrange(combo.count()))
        self.control()

    def setting(self):
        offered = keys_in(
            *(part for each in topic_named(self.hand.document.view.topic).sections for part in each.parts)
        )
        if keys := sorted({"scene", "convention", "kind"}.intersection(offered)):
            row = self.hand.row(self.rng.choice(keys))
            if row.isEnabled():
                self.hand.pick(row.combo, self.rng.randrange(row.combo.count()))

    def tab(self):
        self.unopened = self.unopened or self.rng.sample(list(TABS), len(TABS))
        self.hand.tab(self.unopened.pop())
        self.tabs.add(self.hand.document.view.topic)

    def button(self):
        part = self.rng.choice(
            [self.window.workspace.below] * 3 + [self.window.workspace.beside, self.window.area, self.window.sidebar]
        )
        headers = [each.header for each in self.window.sidebar.sections.values()]
        if buttons := [each for each in self.usable(QAbstractButton, part) if each not in headers]:
            self.hand.click(self.rng.choice(buttons), (8, 8))

    def card(self):
        if cards := self.usable(CardView, self.window.workspace.below):
            self.hand.click(card := self.rng.choice(cards), self.spot(card))

    def pointer(self):
        hand, rng = self.hand, self.rng
        pane = rng.choice([each for each in hand.area.panes if each.isVisible()])
        start = rng.choice([self.spot(pane), *(each.at for each in pane.drawing.handles.values())])
        if rng.random() < 0.2:
            hand.wheel(pane, rng.choice([-9, -1, 1, 9]))
        elif rng.random() < 0.3:
            hand.click(pane, self.spot(pane))
        else:
            keys = rng.choice([Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier])
            hand.drag(pane, start, np.array(self.spot(pane)) * 1.4 - 60, keys, steps=2)

    def scrub(self):
        if self.hand.area.scrubber.isVisible():
            self.hand.slide("stage", self.rng.choice([0.2, self.rng.random()]), steps=1)

    def command(self):
        self.window.commands[self.rng.choice(["undo", "undo", "undo", "redo", "reset", "frame"])].trigger()

    def paste(self):
        self.hand.area.setFocus()
        self.hand.paste(self.rng.choice(MATRICES))

    def capture(self):
        hand, rng = self.hand, self.rng
        if hand.pipeline.scene.cameras is None or rng.random() < 0.2:
            hand.open(rng.choice(self.captures))
        hand.tab("capture")
        card = hand.part("verdict")
        if rng.random() < 0.5:
            hand.wait_until(lambda: not card.verdict.text().startswith("Checking"))
        for _ in range(3):
            targets = [hand.part("strip").film.viewport(), hand.part("errors"), hand.area.viewport, card.fix]
            if (target := rng.choice(targets)).isVisible():
                hand.click(target, self.spot(target))
            hand.area.setFocus()
            hand.keys(rng.choice(["Left", "Right"]))

    def act(self):
        weights = {
            "control": 37,
            "seek": 5,
            "setting": 6,
            "tab": 12,
            "button": 11,
            "card": 3,
            "pointer": 13,
            "scrub": 4,
            "command": 8,
            "paste": 1,
            "capture": 2,
        }
        getattr(self, self.rng.choices(list(weights), list(weights.values()))[0])()
        self.hand.settle()


def check_the_screen(hand, checked):
    """`checked` holds each pane's appearance when it last passed, which saves drawing it again."""
    texts = []
    for each in visible_in(hand.window):
        if (isinstance(each, QLabel) and each.property("role") != "error") or (
            isinstance(each, QLineEdit) and not each.property("refused")
        ):
            texts.append(each.text())
        elif isinstance(each, CardView) and each.card is not None:
            texts.append(each.card.spoken().replace("NaN", "nan"))
        elif isinstance(each, Pane) and checked.get(each) != each.appearance():
            texts += [label.text for label in each.drawing.labels]
            assert all(np.isfinite(lines).all() for lines in each.drawing.lines.values())
            assert not is_blank(each), f"{each.kind.name} is blank"
            checked[each] = each.appearance()
    assert [text for text in texts if NAN.search(text)] == []


def is_blank(pane):
    image = pane.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
    return np.ptp(np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1)[:, : image.width()]) <= 50


def differences(one, other, path="document"):
    """pytest would cut two whole documents short."""
    if isinstance(one, Struct) and type(one) is type(other):
        fields = one.__struct_fields__
        return [each for key in fields for each in differences(getattr(one, key), getattr(other, key), f"{path}.{key}")]
    return [] if one == other else [f"{path}: {one} != {other}"]


def undo_everything(hand):
    hand.area.scrubber.player.stop()
    while hand.store.history.canUndo():
        hand.window.commands["undo"].trigger()
    hand.settle()


def resident_pages():
    """As a list, which is empty where the system does not say."""
    gc.collect()
    statistics = Path("/proc/self/statm")
    return [int(statistics.read_text().split()[1])] if statistics.exists() else []


@pytest.mark.timeout(300 + COUNT)
@pytest.mark.parametrize("renderer", ["offscreen", "view"])
def test_random_actions_break_nothing_and_can_all_be_undone(launch, dialogs, tmp_path, monkeypatch, renderer):
    monkeypatch.setattr(offscreen(), "asked_renderer", renderer)
    hand, memory, checked = launch(), [], {}
    captures = [
        write_colmap(tmp_path / "inverted", made("orbit"), "inverted"),
        write_nerf(tmp_path / "fisheye", made("room", model="OPENCV_FISHEYE", terms=(0.02, 0, 0, 0)), points=False),
    ]
    monkey, saved = Monkey(hand, random.Random(f"{COUNT} {renderer}"), captures), tmp_path / "soak.frustum.json"
    hand.window.sidebar.unfold(hand.window.sidebar.sections)
    first = hand.document
    for number in range(1, COUNT + 1):
        monkey.act()
        check_the_screen(hand, checked)
        if number % 100 == 0:
            hand.tab("matrices")
            hand.area.scrubber.player.stop()
            last = hand.document
            dialogs.path = saved
            assert hand.window.files.save_as()
            # Any dialog that the monkey opens is cancelled.
            dialogs.path = ""
            undo_everything(hand)
            assert differences(replace(hand.document, view=first.view, stage=first.stage), first) == []
            hand.open(saved)
            assert differences(hand.document, last) == []
            first = last
            memory += resident_pages()
    wanted = min(COUNT / 5, len(all_controls()) * (0.85 if COUNT >= 2 * WARM_AFTER else 0.6))
    assert len(monkey.touched) > wanted, set(all_controls()) - monkey.touched
    assert len(monkey.tabs) >= min(COUNT / 15, len(TABS))
    if len(warm := memory[WARM_AFTER // 100 :]) >= 20:
        assert np.median(warm[-10:]) < MOST_GROWTH * np.median(warm[:10]), memory
