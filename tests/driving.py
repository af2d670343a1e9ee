"""Driving the real window with mouse and key events, and reading its pixels."""

import time
import warnings

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QEnterEvent, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QScrollArea, QTabBar, QWidget

from frustumviz.topics import TABS
from frustumviz.topics.parts import Custom
from frustumviz.topics.registry import all_controls, topic_named
from frustumviz.ui.painting.labels import placed
from frustumviz.ui.panes.pane import Pane
from frustumviz.ui.slices import slicer
from frustumviz.ui.widgets.card_view import CardView
from frustumviz.ui.widgets.prose import Prose
from frustumviz.ui.widgets.rows import Row

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def pixels(widget):
    """(rows, columns, 3) as integers."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def share_changed(before, after, by=24):
    return float((np.abs(before - after).max(axis=2) > by).mean())


def point(at):
    return QPoint(round(at[0]), round(at[1]))


def cut_text(window):
    """Whatever cannot be read whole without scrolling. Code and lists are meant to scroll."""
    cut = []
    for each in filter(QWidget.isVisible, window.findChildren(QWidget)):
        if isinstance(each, QScrollArea) and each.horizontalScrollBar().maximum() + each.verticalScrollBar().maximum():
            cut.append(f"scrolls: {[getattr(part, 'text', str)() for part in each.findChildren(QLabel)[:3]]}")
        elif isinstance(each, Prose) and each.is_cut():
            cut.append(each.text())
        elif isinstance(each, QLabel | QAbstractButton) and each.text():
            wraps = isinstance(each, QLabel) and each.wordWrap()
            width = max(map(each.fontMetrics().horizontalAdvance, each.text().replace("&&", "&").splitlines()))
            if each.heightForWidth(each.width()) > each.height() if wraps else width > each.width():
                cut.append(each.text())
        elif isinstance(each, CardView) and each.card is not None:
            if each.natural[0] * each.scale > each.width() + 1 or each.natural[1] * each.scale > each.height() + 1:
                cut.append(each.card.spoken())
        elif isinstance(each, QTabBar) and each.sizeHint().width() > each.width():
            cut.append("the tabs")
        elif isinstance(each, Pane):
            headings = [label for label in each.drawing.labels if label.fixed and label.away == (1, 1)]
            found = [label for label, _ in placed(each.drawing)]
            cut += [label.text for label in headings if label not in found]
    return cut


class Hand:
    def __init__(self, window):
        self.window, self.store, self.area = window, window.store, window.area
        self.panes = (self.area.world, self.area.cube, self.area.viewport)
        window.resize(1366, 728)
        window.show()
        assert QTest.qWaitForWindowExposed(window)
        self.activate()

    @property
    def document(self):
        return self.store.document

    @property
    def pipeline(self):
        return self.store.pipeline

    def value(self, key):
        return all_controls()[key].value(self.pipeline)

    def activate(self):
        if QApplication.platformName() == "wayland":
            # A compositor with no keyboard gives no window the focus.
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                QApplication.setActiveWindow(self.window)
            # Nor has it a pointer to enter the window.
            QApplication.sendEvent(self.window.windowHandle(), QEnterEvent(*[QPointF(1, 1)] * 3))
        else:
            self.window.activateWindow()
            assert QTest.qWaitForWindowActive(self.window)
        self.settle()

    def settle(self):
        for _ in range(4):
            QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait_until(self, condition):
        give_up = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < give_up, "it never happened"
            self.settle()
            time.sleep(0.005)
        self.settle()

    def rest(self):
        """Until the hand counts as still, and every picture is whole."""
        self.wait_until(lambda: not self.store.look.rough)
        self.wait_until(lambda: not slicer().busy)

    def click(self, widget, at=None):
        assert widget.isVisible()
        assert widget.isEnabled()
        QTest.mouseClick(widget, LEFT, NO_KEYS, widget.rect().center() if at is None else point(at))
        self.settle()

    def drag(self, widget, start, end, keys=NO_KEYS, steps=4):
        assert widget.isVisible()
        QTest.mousePress(widget, LEFT, keys, point(start))
        for at in np.linspace(start, end, steps + 1)[1:]:
            QTest.mouseEvent(QTest.MouseAction.MouseMove, widget, Qt.MouseButton.NoButton, keys, point(at))
            self.settle()
        QTest.mouseRelease(widget, LEFT, keys, point(end))
        self.settle()

    def drag_handle(self, pane, name, by):
        """It returns where the pointer ends."""
        start = pane.magnification * np.array(pane.drawing.handles[name].at)
        self.drag(pane, start, start + by)
        return start + by

    def hover(self, widget, at):
        QTest.mouseMove(self.window.windowHandle(), widget.mapTo(self.window, point(at)))
        self.settle()

    def wheel(self, widget, notches):
        at = QPointF(widget.rect().center())
        turn = (
            QPoint(),
            QPoint(0, 120 * notches),
            Qt.MouseButton.NoButton,
            NO_KEYS,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(widget, QWheelEvent(at, widget.mapToGlobal(at), *turn))
        self.settle()

    def keys(self, sequence):
        QTest.keySequence(QApplication.focusWidget() or self.window, sequence)
        self.settle()

    def button(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        return next(each for each in buttons if each.isVisible() and each.text().startswith(text))

    def press(self, text, within=None):
        self.click(self.button(text, within))

    def tab(self, topic):
        topics, group = self.window.topics, TABS[topic].group
        if not topics.groups[group].isChecked():
            self.click(topics.groups[group])
        index = [name for name in TABS if TABS[name].group == group].index(topic)
        self.click(topics.tabs, topics.tabs.tabRect(index).center().toTuple())
        return self.page(topic)

    def page(self, topic):
        """The open topic's panel: its own widget, where that is all of it."""
        assert self.document.view.topic == topic
        declared, workspace = topic_named(topic), self.window.workspace
        part, form = (
            (declared.beside, workspace.beside.panel) if declared.beside else (declared.below, workspace.below.panel)
        )
        return form.layout().itemAt(0).widget() if isinstance(part, Custom) else form

    def part(self, name):
        """The widget on the screen that a topic declares by this name."""
        return next(each for each in self.window.findChildren(QWidget, name) if each.isVisible())

    def row(self, key):
        """Unfolded, turned to and scrolled to."""
        self.window.sidebar.reveal(key)
        self.settle()
        found = next(each for each in self.window.findChildren(Row, key) if each.isVisible())
        for area in self.window.findChildren(QScrollArea):
            if area.isAncestorOf(found):
                area.ensureWidgetVisible(found)
        return found

    def type_in(self, field, text):
        self.click(field)
        field.selectAll()
        QTest.keyClicks(field, str(text))
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def type(self, key, text):
        row = self.row(key)
        self.type_in(row.field, text)
        return row

    def slide(self, key, share, steps=4):
        slider = self.area.scrubber.track if key == "stage" else self.row(key).slider
        self.drag(slider, (slider.x_of(slider.share), 10), (slider.x_of(share), 10), steps=steps)

    def tick(self, key):
        self.click(self.row(key).box, (8, 9))

    def pick(self, combo, index):
        self.click(combo)
        view = combo.view()
        view.setCurrentIndex(view.model().index(index, 0))
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.settle()

    def choose(self, key, value):
        self.pick(self.row(key).combo, list(all_controls()[key].options(self.pipeline)).index(value))

    def paste(self, text):
        QApplication.clipboard().setText(text)
        if QApplication.platformName() == "wayland" and QApplication.clipboard().text() != text:
            pytest.skip("needs a clipboard")
        self.keys("Ctrl+V")

    def open(self, path):
        self.window.files.open(path)
        self.wait_until(lambda: not self.window.files.loader.busy)

    def card_numbers(self, name):
        """A matrix as the Matrices tab shows it."""
        rows = self.page("matrices").views[name].card.rows
        return np.array([[float(cell.text.replace("−", "-")) for cell in row] for row in rows])
