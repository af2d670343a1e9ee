"""Keeps the tests away from the user's desktop and settings. On Linux they get a display of their own.

It is Xvfb, or Weston with FRUSTUMVIZ_TEST_DISPLAY=weston.
"""

import atexit
import gc
import os
import shutil
import signal
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from desktops import weston

from frustumviz.cli.display import virtual_display
from frustumviz.errors import InputError

_NO_DISPLAY = pytest.StashKey[str]()
_SERVER = os.environ.get("FRUSTUMVIZ_TEST_DISPLAY", "Xvfb")
_LONGEST_FILES = ("test_soak.py", "test_vectors.py", "test_lessons.py", "test_check.py", "test_packaging.py")

# Registered before Qt is imported, so it runs after Qt has let go of the display: Qt exits if the server goes first.
_surroundings = ExitStack()
atexit.register(_surroundings.close)


def _start_display():
    os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", QT_QPA_PLATFORM="xcb", XDG_SESSION_TYPE="x11")
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        os.environ.pop(name, None)
    if _SERVER == "weston" and shutil.which(_SERVER):
        os.environ.update(_surroundings.enter_context(weston()), QT_QPA_PLATFORM="wayland", PYOPENGL_PLATFORM="egl")
    if _SERVER == "weston":
        return
    handlers = {number: signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGHUP)}
    _surroundings.enter_context(virtual_display())
    # It turns these signals into SystemExit, which pytest would count as one failure before carrying on.
    for number, handler in handlers.items():
        signal.signal(number, handler)


def pytest_configure(config):
    home = Path(
        _surroundings.enter_context(tempfile.TemporaryDirectory(prefix="frustumviz-tests-", ignore_cleanup_errors=True))
    )
    # Caches of shaders and fonts are worth keeping between runs.
    cache = Path(__file__).parent.parent / ".pytest_cache" / "user"
    cache.mkdir(parents=True, exist_ok=True)
    os.environ.update(FRUSTUMVIZ_HOME=str(home), XDG_CACHE_HOME=str(cache), MPLCONFIGDIR=str(cache / "matplotlib"))
    os.environ["QT_DISABLE_SHADER_DISK_CACHE"] = "1"
    # Tests import PyOpenGL before the app can set this.
    os.environ.pop("PYOPENGL_PLATFORM", None)
    if _SERVER not in ("Xvfb", "weston"):
        raise pytest.UsageError("FRUSTUMVIZ_TEST_DISPLAY is Xvfb or weston")
    for kind in ("CONFIG", "DATA", "STATE"):
        (home / kind.lower()).mkdir()
        os.environ[f"XDG_{kind}_HOME"] = str(home / kind.lower())
    if sys.platform == "linux":
        try:
            _start_display()
        except InputError as error:
            config.stash[_NO_DISPLAY] = str(error)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    # Begun last, one of them would leave the other cores idle.
    items.sort(key=lambda item: item.path.name not in _LONGEST_FILES)


def pytest_collection_finish():
    # Otherwise each full collection would walk every module and every test.
    gc.freeze()


@pytest.fixture(scope="session")
def qapp(pytestconfig):
    """The app's own QApplication, in place of pytest-qt's."""
    if sys.platform == "linux" and shutil.which(_SERVER) is None:
        pytest.skip(f"needs {_SERVER}")
    if _NO_DISPLAY in pytestconfig.stash:
        pytest.fail(pytestconfig.stash[_NO_DISPLAY], pytrace=False)
    from frustumviz.ui.app import application

    try:
        return application()
    except InputError as error:
        # Linux can always draw in software, so there it is a fault.
        if sys.platform == "linux":
            raise
        pytest.skip(str(error))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    """Wayland's clipboard belongs to a keyboard, and Weston with no screen has none. Qt says so when it is used."""
    report = yield
    if _SERVER == "weston" and report.failed and "no wl_seats available" in report.longreprtext:
        report.outcome, report.longrepr = "skipped", (str(item.path), item.location[1], "needs a clipboard")
    return report
