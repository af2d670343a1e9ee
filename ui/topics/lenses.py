"""Buttons that each stand for one lens."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QAbstractButton

from frustumviz.controls.kinds import needs_lens
from frustumviz.controls.projection import FOCAL
from frustumviz.controls.summaries import lens_character
from frustumviz.document.checks import checked
from frustumviz.document.lens_edits import with_stock_lens
from frustumviz.document.model import Document
from frustumviz.geometry.lens import HUMAN_EYE_MM, PRESETS_MM

from ..store import Store
from ..widgets.live import Live
from ..widgets.parts import Readout, button, column, row, set_tip


class LensButtons(Live):
    """A click picks that lens, and the one in use is checked."""

    def __init__(self, store: Store, buttons: Mapping[float, QAbstractButton]) -> None:
        super().__init__(store)
        self._buttons = buttons
        for focal, each in buttons.items():
            each.setCheckable(True)
            each.setAccessibleName(f"{focal:g} mm lens")
            each.clicked.connect(partial(self._pick, focal))

    def _with_lens(self, focal: float) -> Document:
        FOCAL.check_usable(self.store.pipeline)
        return checked(with_stock_lens(self.store.document, focal))

    def _pick(self, focal: float, _: bool = False) -> None:
        self.store.attempt(lambda: self._with_lens(focal), "Lens")
        self.refresh()

    def refresh(self) -> None:
        pipeline = self.store.pipeline
        present = 0.0 if needs_lens(pipeline) else FOCAL.value(pipeline)
        for focal, each in self._buttons.items():
            each.setChecked(abs(present - focal) < 0.005)


class LensChips(LensButtons):
    """One click for each common lens."""

    def __init__(self, store: Store) -> None:
        chips = {
            focal: button(
                "Human eye" if focal == HUMAN_EYE_MM else f"{focal:g}", f"A {focal:g} mm lens", lambda: None, "chip"
            )
            for focal in PRESETS_MM
        }
        super().__init__(store, chips)
        buttons = list(chips.values())
        self._character = Readout("muted")
        self._reason: str | None = None
        self.setLayout(
            column(
                row(*buttons[:6], spacing=3),
                row((buttons[6], 2), *((each, 1) for each in buttons[7:]), spacing=3),
                self._character,
            )
        )

    def refresh(self) -> None:
        super().refresh()
        pipeline = self.store.pipeline
        if (reason := needs_lens(pipeline)) != self._reason:
            self._reason = reason
            self.setEnabled(reason is None)
            set_tip(self, reason or "")
        self._character.words.setText("No lens" if reason else lens_character(pipeline))
