"""A live picture on a GPU: pyqtgraph's GL view, with our renderer in place of its orbit camera and its items."""

from collections.abc import Callable

from pyqtgraph.opengl import GLViewWidget
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from frustumviz.drawing.model import Drawing

from ..overrides import contained
from .renderer import Renderer
from .steps import at_once


class GLView(GLViewWidget):  # type: ignore[misc]
    """It only shows. The pointer and the keys go to the pane that it fills, which also paints it."""

    def __init__(self, paint: Callable[[], None]) -> None:
        super().__init__()
        self._paint = paint
        self._renderer: Renderer | None = None
        self._resizing = False
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # Every pixel is painted anyway, so Qt need not clear them first.
        self.setUpdateBehavior(self.UpdateBehavior.PartialUpdate)

    def release(self) -> None:
        """Free what this view holds on the GPU, until it next draws. Its context is shared, and so outlives it."""
        if self._renderer is not None:
            self.makeCurrent()
            self._renderer.release()
            self._renderer = None

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        """Qt would paint it at once, at each of the sizes that one change of layout passes through."""
        self._resizing = True
        super().resizeEvent(event)
        self._resizing = False
        self.update()

    @contained
    def paintGL(self) -> None:
        if not self._resizing:
            self._paint()

    def draw(self, drawing: Drawing, size: tuple[int, int], samples: int) -> None:
        """While it is being painted."""
        self._renderer = self._renderer or Renderer()
        at_once(self._renderer.render(drawing, self.defaultFramebufferObject(), size, samples))
