"""Starting Qt, and saying what to do when it cannot draw."""

import builtins
import os
import sys
from contextlib import suppress
from functools import cache

from PySide6.QtCore import QCoreApplication, QMessageLogContext, Qt, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QOpenGLContext, QSurfaceFormat
from PySide6.QtWidgets import QApplication, QMessageBox

from frustumviz import __version__
from frustumviz.errors import InputError
from frustumviz.text import one_line

# Each of a frame's hundreds of OpenGL calls hands Python's lock to any busy thread, by default for 5 ms.
_SWITCH_SECONDS = 0.0002
_NO_DISPLAY = "there is no display to open a window on; to draw to a file instead, run: frustumviz render out.png"
_OPENGL_ADVICE = {
    "win32": (
        "Install the graphics driver from the card's maker. With no card, as in a virtual machine, "
        "install Mesa for Windows: the software OpenGL that comes with Windows and with Qt is too old"
    ),
    "darwin": "macOS has it built in, but a virtual machine or a session with no desktop may not",
    "linux": (
        "Update the graphics driver, or install Mesa (libgl1-mesa-dri and libglx-mesa0 on Debian) "
        "and try LIBGL_ALWAYS_SOFTWARE=1"
    ),
}


def _no_opengl() -> str:
    return f"OpenGL 3.3 is not available. {_OPENGL_ADVICE.get(sys.platform, _OPENGL_ADVICE['linux'])}"


def _choose_platform() -> None:
    """Qt takes the first of these that loads and connects."""
    offered = [name for name, variable in (("xcb", "DISPLAY"), ("wayland", "WAYLAND_DISPLAY")) if os.getenv(variable)]
    if not offered:
        raise InputError(_NO_DISPLAY)
    os.environ.setdefault("QT_QPA_PLATFORM", ";".join(offered))


def _point_pyopengl_at(platform: str) -> None:
    """It must call into Qt's context, whatever was inherited from other work, such as osmesa."""
    if sys.platform == "linux":
        glx = platform == "xcb" and os.environ.get("QT_XCB_GL_INTEGRATION") != "xcb_egl"
        os.environ["PYOPENGL_PLATFORM"] = "glx" if glx else "egl"
    else:
        os.environ.pop("PYOPENGL_PLATFORM", None)


def _import_plainly() -> None:
    """PySide reads the source of every module imported after it, for `__feature__`, which nothing here uses."""
    vars(builtins)["__import__"] = vars(builtins).get("__orig_import__", __import__)


def _started() -> QApplication:
    """Qt aborts when its platform does not load. Leave first, with one line."""
    warnings: list[str] = []

    def hear(kind: QtMsgType, _: QMessageLogContext, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            warnings.append(message)
            return
        lacking = (
            f"Qt cannot start ({one_line(warnings[0], 200)}); docs/install.md lists the libraries that it needs"
            if warnings
            else message
        )
        cause = (
            _NO_DISPLAY if any("connect to display" in each or "wl_display" in each for each in warnings) else lacking
        )
        print(f"frustumviz: {_no_opengl() if 'GLX' in message else cause}", file=sys.stderr, flush=True)
        os._exit(2)

    before = qInstallMessageHandler(hear)
    try:
        app = QApplication(["frustumviz"])
        context = QOpenGLContext.globalShareContext()
        if context is None or not context.isValid() or context.isOpenGLES() or context.format().version() < (3, 3):
            raise InputError(_no_opengl())
    finally:
        qInstallMessageHandler(before)
    _point_pyopengl_at(app.platformName())
    return app


@cache
def application() -> QApplication:
    """The one application. An `InputError` says why there can be none."""
    _import_plainly()
    sys.setswitchinterval(_SWITCH_SECONDS)
    if sys.platform == "linux":
        _choose_platform()
    surface = QSurfaceFormat()
    surface.setVersion(3, 3)
    surface.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    surface.setDepthBufferSize(24)
    QSurfaceFormat.setDefaultFormat(surface)
    # The panes share their meshes and programs.
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    QCoreApplication.setApplicationName("frustumviz")
    QCoreApplication.setOrganizationName("frustumviz")
    QCoreApplication.setApplicationVersion(__version__)
    return _started()


def show_refusal(reason: str) -> None:
    """In a box, which needs no OpenGL. With no display, there is nowhere to show it."""
    if QApplication.instance() is None:
        with suppress(InputError):
            application()
    if QApplication.instance() is not None:
        box = QMessageBox(QMessageBox.Icon.Critical, "frustumviz", reason)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.exec()
