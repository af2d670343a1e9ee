from PySide6.QtCore import QPoint, QUrl

from frustumviz.drawing.style import DARK, LIGHT
from frustumviz.ui.painting.primitives import colour
from frustumviz.ui.shell.manual import Manual


def test_a_link_to_a_heading_brings_it_to_the_top(hand):
    manual = Manual(hand.window, [])
    manual.turn_to("index.md")
    manual.show()
    for link, heading in (("pipeline.md#raster", "Raster"), ("#the-stage-scrubber", "The stage scrubber")):
        manual.page.anchorClicked.emit(QUrl(link))
        hand.settle()
        assert manual.page.cursorForPosition(QPoint(30, 8)).block().text() == heading
    manual.close()


def test_links_take_a_new_themes_colour_and_the_page_keeps_its_place(hand):
    manual = Manual(hand.window, [])
    manual.turn_to("files.md")
    manual.show()
    hand.settle()
    manual.page.verticalScrollBar().setValue(300)
    for style in (DARK, LIGHT):
        hand.window.commands["dark" if style.dark else "light"].trigger()
        hand.settle()
        assert manual.page.verticalScrollBar().value() == 300
        assert f"color:{colour(style.accent).name()}" in manual.page.toHtml()
    manual.close()
