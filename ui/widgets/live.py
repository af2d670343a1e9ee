"""A widget that follows the store, and costs nothing while it is hidden."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ..overrides import contained, contained_giving
from ..store import Store


class Live(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        store.changed.connect(self._refresh_if_seen)

    def _refresh_if_seen(self) -> None:
        if self.isVisible():
            self.refresh()

    @contained
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    @contained_giving(-1)
    def heightForWidth(self, width: int) -> int:
        """With wrapped text in it, a scroll area would ask for the height that it prefers, not the one it needs."""
        layout = self.layout()
        return -1 if layout is None else layout.minimumHeightForWidth(width)

    def refresh(self) -> None:
        """Show the store's present state. It must not change that state."""
        raise NotImplementedError
