"""A framebuffer of our own, with a depth buffer of any format."""

import numpy as np
from OpenGL import GL
from PySide6.QtGui import QImage

from frustumviz.geometry.depth import DepthFormat

from .program import GLError, program

_DEPTH_FORMATS = {
    "unorm16": GL.GL_DEPTH_COMPONENT16,
    "unorm24": GL.GL_DEPTH_COMPONENT24,
    "float32": GL.GL_DEPTH_COMPONENT32F,
}
# Qt's own order of channels. Given no sized format, Mesa stores them so, and reading them is a plain copy.
_QT_ORDER = (GL.GL_BGRA, GL.GL_UNSIGNED_INT_8_8_8_8_REV)
# Drawn through this, a picture is read back the right way up.
UPSIDE_DOWN = np.diag([1.0, -1.0, 1.0, 1.0])


def sampled(how: int, kind: int = GL.GL_TEXTURE_2D) -> None:
    """Set how the bound texture of this kind is read."""
    for name in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
        GL.glTexParameteri(kind, name, how)
    for wrap in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T):
        GL.glTexParameteri(kind, wrap, GL.GL_CLAMP_TO_EDGE)


class Target:
    def __init__(self, *, readable_depth: bool = False) -> None:
        self.framebuffer = int(GL.glGenFramebuffers(1))
        self.texture = int(GL.glGenTextures(1))
        self._readable_depth = readable_depth
        self.depth = int(GL.glGenTextures(1) if readable_depth else GL.glGenRenderbuffers(1))
        self._made: tuple[int, int, DepthFormat] | None = None

    def bind(self, width: int, height: int, depth_format: DepthFormat = "unorm24") -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        if self._made == (width, height, depth_format):
            return
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, width, height, 0, *_QT_ORDER, None)
        sampled(GL.GL_LINEAR)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_TEXTURE_2D, self.texture, 0)
        self._attach_depth(width, height, _DEPTH_FORMATS[depth_format])
        if GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER) != GL.GL_FRAMEBUFFER_COMPLETE:
            raise GLError(f"OpenGL cannot draw {width} x {height} pixels with {depth_format} depth")
        self._made = (width, height, depth_format)

    def _attach_depth(self, width: int, height: int, stored: int) -> None:
        if self._readable_depth:
            GL.glBindTexture(GL.GL_TEXTURE_2D, self.depth)
            GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, stored, width, height, 0, GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT, None)
            sampled(GL.GL_NEAREST)
            GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, GL.GL_TEXTURE_2D, self.depth, 0)
        else:
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, self.depth)
            GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, stored, width, height)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, GL.GL_RENDERBUFFER, self.depth)

    def copy_to(self, framebuffer: int, width: int, height: int) -> None:
        """At half the size, it averages exactly four pixels. Some vertex array must be bound, and no depth test on.

        A blit would do, but software OpenGL compiles that afresh in each context, for a tenth of a second.
        """
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
        GL.glViewport(0, 0, width, height)
        GL.glDisable(GL.GL_BLEND)
        GL.glActiveTexture(GL.GL_TEXTURE0)
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        program("copy").use()
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)
        GL.glBindTexture(GL.GL_TEXTURE_2D, 0)

    def read_into(self, image: QImage) -> None:
        """Fill a 32-bit image of this size. OpenGL's bottom row becomes its top one."""
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        GL.glReadPixels(0, 0, image.width(), image.height(), *_QT_ORDER, np.frombuffer(image.bits(), np.uint32))

    def release(self) -> None:
        GL.glDeleteFramebuffers(1, [self.framebuffer])
        GL.glDeleteTextures([self.texture])
        if self._readable_depth:
            GL.glDeleteTextures([self.depth])
        else:
            GL.glDeleteRenderbuffers(1, [self.depth])
