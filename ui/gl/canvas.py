"""A live picture with software OpenGL: drawn off screen, and read back for an ordinary widget to show.

One GL widget makes Qt compose the whole window through OpenGL, which in software takes longer than our drawing.
"""

from OpenGL import GL
from PySide6.QtGui import QImage

from frustumviz.drawing.model import Drawing

from .offscreen import offscreen
from .renderer import Renderer
from .steps import at_once
from .target import UPSIDE_DOWN, Target


class Canvas:
    def __init__(self) -> None:
        self._made: tuple[Renderer, Target] | None = None
        self._image = QImage()
        self._unread = False

    def start(self, drawing: Drawing, size: tuple[int, int], ratio: float) -> None:
        """The driver's threads carry on with it while the caller does something else."""
        offscreen().make_current()
        renderer, target = self._made = self._made or (Renderer(offscreen().passes), Target())
        at_once(renderer.render_to(drawing, target, size, offscreen().samples_for(drawing, ratio), UPSIDE_DOWN))
        GL.glFlush()
        if self._image.size().toTuple() != size:
            self._image = QImage(*size, QImage.Format.Format_RGB32)
        self._image.setDevicePixelRatio(ratio)
        self._unread = True

    def image(self) -> QImage:
        if self._unread and self._made is not None:
            offscreen().make_current()
            self._made[1].read_into(self._image)
            self._unread = False
        return self._image

    def release(self) -> None:
        """Until the next `start`."""
        for part in self._made or ():
            offscreen().make_current()
            part.release()
        self._made, self._image = None, QImage()
