"""The manual and the list of shortcuts, read from the installed package."""

import re
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from ..overrides import contained, contained_giving
from ..widgets.parts import row

_FOLDER = Path(str(files("frustumviz.docs")))
_PICTURE_WIDTH = 720
_NO_RESOURCE: object = None
_OTHER_KEYS = (
    ("Tab, Shift+Tab", "Go to the next or the previous control or pane"),
    ("Arrows", "Move a slider, orbit a 3D pane, look around in the viewport, or go from cell to cell"),
    ("Shift+Arrows", "Pan a 3D pane"),
    ("+ and −", "Zoom a pane"),
    ("Page Down, Page Up", "Step the lesson, or else the pipeline. While presenting, Space and the arrows do too"),
    ("Enter", "Take a typed number, or edit a cell of P or V"),
    ("Esc", "Drop a typed number, restore a maximised pane, or leave presentation mode"),
)


def _pages() -> dict[str, str]:
    """Each page's title, in the order that the first page links to them."""
    index = (_FOLDER / "index.md").read_text("utf-8")
    paths = sorted(_FOLDER.glob("*.md"), key=lambda path: index.find(f"({path.name})"))
    return {path.name: path.read_text("utf-8").partition("\n")[0].lstrip("# ") for path in paths}


class _Page(QTextBrowser):
    @contained_giving(_NO_RESOURCE)
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Pictures are fitted to the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        image, ratio = QImage(str(_FOLDER / "images" / QUrl(name).fileName())), self.devicePixelRatioF()
        if not image.isNull():
            image = image.scaledToWidth(round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image

    def scroll_to(self, anchor: str) -> None:
        """To a heading, named as GitHub names it. Qt's Markdown makes no anchors."""
        block, layout = self.document().begin(), self.document().documentLayout()
        while block.isValid():
            name = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and name == anchor:
                self.verticalScrollBar().setValue(round(layout.blockBoundingRect(block).top()))
                return
            block = block.next()

    def space_out(self) -> None:
        """Qt sets Markdown with no room above a heading or inside a table."""
        block = self.document().begin().next()
        while block.isValid():
            if (shape := block.blockFormat()).headingLevel():
                shape.setTopMargin(18)
                shape.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(shape)
            block = block.next()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                lines = table.format()
                lines.setCellPadding(4)
                lines.setTopMargin(8)
                lines.setBottomMargin(8)
                lines.setBorder(0)
                table.setFormat(lines)
                for column in range(table.columns()):
                    shade = table.cellAt(0, column).format()
                    shade.setBackground(self.palette().window())
                    table.cellAt(0, column).setFormat(shade)


class Manual(QDialog):
    def __init__(self, parent: QWidget, shortcuts: Iterable[tuple[str, str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle("frustumviz manual")
        lines = (f"| **{keys}** | {does} |" for keys, does in (*shortcuts, *_OTHER_KEYS))
        self._shortcuts = "\n".join(["# Keyboard shortcuts", "", "| Keys | What they do |", "|---|---|", *lines])
        titles = _pages()
        self._names: list[str | None] = [*titles, None]
        self.contents, self.page = QListWidget(), _Page()
        self.contents.setAccessibleName("Contents")
        self.contents.addItems([*titles.values(), "Keyboard shortcuts"])
        self.contents.setFixedWidth(210)
        self.contents.currentRowChanged.connect(self._show)
        self.page.setAccessibleName("Page")
        self.page.setOpenLinks(False)
        self.page.anchorClicked.connect(self._follow)
        self.page.document().setDocumentMargin(14)
        self.setLayout(row(self.contents, (self.page, 1), margin=8))
        self.resize(_PICTURE_WIDTH + 290, 660)

    def turn_to(self, name: str | None) -> None:
        """None is the list of shortcuts."""
        self.contents.setCurrentRow(self._names.index(name))

    def _show(self, index: int) -> None:
        name = self._names[index]
        self.page.setMarkdown(self._shortcuts if name is None else (_FOLDER / name).read_text("utf-8"))
        self.page.space_out()

    @contained
    def changeEvent(self, event: QEvent) -> None:
        # Links keep the colour that they were set in. The page gets its new palette after the dialog does.
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self._set_again)

    def _set_again(self) -> None:
        place = self.page.verticalScrollBar().value()
        self._show(self.contents.currentRow())
        self.page.verticalScrollBar().setValue(place)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() == "https":
            QDesktopServices.openUrl(link)
            return
        if link.fileName() in self._names:
            self.turn_to(link.fileName())
        self.page.scroll_to(link.fragment())
