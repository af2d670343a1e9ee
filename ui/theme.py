"""Dressing Qt's widgets in the colours of the figures."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from frustumviz.drawing.style import DARK, LIGHT, THEMES, Style, mixed

from .painting.primitives import colour, font, metrics

_Role = QPalette.ColorRole
_ROLES = {
    "panel": (_Role.Window, _Role.AlternateBase),
    "pane": (_Role.Base, _Role.Button, _Role.ToolTipBase, _Role.HighlightedText),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Link),
    "border": (_Role.Mid, _Role.Dark),
}
# The height of a line in the font for which the panels are laid out, DejaVu Sans.
_LINE_PX = 14
_applied: list[Style] = []


def icon_path(name: str) -> str:
    return Path(str(files("frustumviz.resources") / "icons" / f"{name}.svg")).as_posix()


def style_named(name: str) -> Style:
    """Any name but "light" and "dark" follows the system."""
    return THEMES.get(name) or (DARK if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT)


def _paddings() -> dict[str, str]:
    """A taller font, such as Windows', gets less room above and below, so that the same rows fit a small screen."""
    less = max(0, math.ceil((round(metrics().height()) - _LINE_PX) / 2))
    return {f"pad{px}": f"{max(0, px - less)}px" for px in range(1, 6)}


def apply_theme(app: QApplication, style: Style) -> None:
    if _applied == [style]:
        return
    if _applied:
        # Qt is about to walk a list of the widgets, and would crash on one that Python collected meanwhile.
        gc.collect()
    else:
        app.setStyle("Fusion")
        app.setFont(font())
    _applied[:] = [style]
    mixtures = {"wash": mixed(style.pane, style.accent, 0.13), "faint": mixed(style.muted, style.panel, 0.4)}
    palette = QPalette(colour(style.pane), colour(style.panel))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, colour(style.role(name)))
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, colour(mixtures["faint"]))
    app.setPalette(palette)
    colours = {name: value for name, value in vars(style).items() if name != "dark"} | mixtures
    words = {name: colour(value).name() for name, value in colours.items()}
    icons = {"chevron": icon_path("chevron"), "tick": icon_path("tick-dark" if style.dark else "tick-light")}
    sheet = Template((files("frustumviz.resources") / "style.qss").read_text())
    app.setStyleSheet(sheet.safe_substitute(words | icons | _paddings()))


@contextmanager
def dressing_afterwards(app: QApplication, style: Style) -> Iterator[None]:
    """For building a window. Under a style sheet, Qt restyles all of a widget's children each time it is nested."""
    apply_theme(app, style)
    # Without a sheet, Qt stops noting which of the widgets so far are deleted, and crashes at the next change of theme.
    if app.allWidgets():
        yield
        return
    sheet = app.styleSheet()
    app.setStyleSheet("")
    try:
        yield
    finally:
        app.setStyleSheet(sheet)
