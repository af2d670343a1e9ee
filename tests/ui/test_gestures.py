"""Drags and animations that overlap, or that meet an undo."""

import gc

import numpy as np
from driving import LEFT, NO_KEYS, point
from PySide6.QtGui import QUndoCommand
from PySide6.QtTest import QTest

from frustumviz.topics.registry import topic_named


def move(hand, widget, at):
    QTest.mouseMove(widget, point(at))
    hand.settle()


def steps(hand):
    stack = hand.store.history.activeStack()
    return [stack.text(index) for index in range(stack.index())]


def dolly_button(hand):
    hand.tab("lenses")
    return hand.button("Play a dolly")


def test_a_pane_can_be_orbited_during_the_dolly_zoom(hand):
    first = hand.document.view.world
    hand.click(dolly_button(hand))
    hand.drag(hand.area.world, (60, 150), (160, 150))
    orbited, revision = hand.document.view.world, hand.store.revision
    hand.wait_until(lambda: hand.store.revision > revision)
    assert hand.document.view.world == orbited != first


def test_a_dolly_zoom_that_has_come_back_is_no_edit_even_if_a_pane_was_orbited(hand, monkeypatch):
    monkeypatch.setitem(vars(topic_named("lenses").parts["dolly"]), "seconds", 0.8)
    first, player = hand.document, dolly_button(hand)
    hand.click(player)
    hand.wait_until(lambda: hand.document.pose != first.pose)
    hand.drag(hand.area.world, (40, 150), (90, 150), steps=1)
    hand.wait_until(lambda: not player.playing)
    assert (hand.document.pose, steps(hand), hand.store.unsaved) == (first.pose, [], False)


def test_a_drag_that_interrupts_a_film_is_one_step_however_slow(hand):
    hand.click(dolly_button(hand))
    hand.wait_until(lambda: steps(hand))
    slider = hand.row("focal").slider
    QTest.mousePress(slider, LEFT, NO_KEYS, point((slider.x_of(0.4), 10)))
    for share in (0.45, 0.5):
        QTest.qWait(350)
        move(hand, slider, (slider.x_of(share), 10))
    QTest.mouseRelease(slider, LEFT)
    assert steps(hand) == ["Play a dolly zoom", "Focal"]


def test_undo_ends_the_drag_of_a_handle(hand):
    hand.choose("convention", "unreal")
    pane = hand.area.world
    at = np.array(pane.drawing.handles["eye"].at)
    QTest.mousePress(pane, LEFT, NO_KEYS, point(at))
    move(hand, pane, at + 10)
    hand.keys("Ctrl+Z")
    hand.keys("Ctrl+Z")
    move(hand, pane, at + 20)
    QTest.mouseRelease(pane, LEFT)
    assert (hand.document.convention, steps(hand)) == ("opengl", [])


def test_the_hidden_scrubber_does_not_play(hand):
    hand.tab("2d")
    hand.keys("Ctrl+P")
    assert not hand.area.scrubber.player.playing


def test_undoing_the_choice_of_a_factor_repaints_the_2d_pane(hand, monkeypatch):
    hand.tab("derivations")
    hand.choose("derivation.chain", "2d")
    hand.click(hand.part("factors").views[1])
    hand.tab("2d")
    redrawn = []
    monkeypatch.setattr(hand.area.panes[1], "redraw", lambda: redrawn.append(True))
    hand.keys("Ctrl+Z")
    assert redrawn


def test_the_factor_that_the_scrubber_leaves_comes_back_with_an_undo(hand):
    hand.tab("derivations")
    hand.click(hand.part("factors").views[1])
    hand.tab("matrices")
    hand.slide("stage", 0.8)
    assert hand.document.derivation.factor is None
    hand.keys("Ctrl+Z")
    assert hand.document.derivation.factor == 1


def test_a_drag_leaves_one_edit_in_memory_and_a_new_document_none(hand):
    def edits():
        gc.collect()
        return sum(type(each).__base__ is QUndoCommand for each in gc.get_objects())

    before = edits()
    hand.slide("fov", 0.6, steps=8)
    assert edits() == before + 1
    hand.window.files.new()
    assert edits() == before
