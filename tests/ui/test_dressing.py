"""The style sheet is set aside while a window is built, which is only safe when there are no other widgets."""

import os
import subprocess
import sys

from frustumviz.topics import TABS

PROGRAM = """
from PySide6.QtWidgets import QStyle, QWidget
from frustumviz.drawing.style import DARK, LIGHT
from frustumviz.ui.app import application
from frustumviz.ui.theme import apply_theme, dressing_afterwards

app = application()
apply_theme(app, LIGHT)
older = QWidget()
for _ in range(2):
    with dressing_afterwards(app, LIGHT):
        pass
    app.style().pixelMetric(QStyle.PixelMetric.PM_ButtonMargin, None, older)
del older
apply_theme(app, DARK)
"""


def test_the_theme_changes_after_an_older_widget_has_gone(qapp, tmp_path):
    # glibc then spoils what is freed, so a pointer to a deleted widget always crashes.
    strict = {"MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    environment = os.environ | strict | {"FRUSTUMVIZ_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", PROGRAM], env=environment, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr


def test_every_widget_belongs_to_its_window(qapp, launch):
    others = set(qapp.topLevelWidgets())
    hand = launch()
    for topic in TABS:
        hand.tab(topic)
    # pyqtgraph's plots keep some of Qt's own.
    ours = [each for each in set(qapp.topLevelWidgets()) - others if type(each).__module__.startswith("frustumviz")]
    assert [each for each in ours if each.parent() is None] == [hand.window]
