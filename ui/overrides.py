"""An exception must never leave a method that Qt calls. PySide then crashes, at once or at Qt's next call."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
Answer = TypeVar("Answer")


def report(error: Exception) -> None:
    """As if nothing had caught it, so that the window posts its notice and a test fails."""
    sys.excepthook(type(error), error, error.__traceback__)


def contained_giving(fallback: Answer) -> Callable[[Callable[P, Answer]], Callable[P, Answer]]:
    """For a method that owes Qt an answer, even when it fails."""

    def contain(method: Callable[P, Answer]) -> Callable[P, Answer]:
        @wraps(method)
        def safely(*arguments: P.args, **named: P.kwargs) -> Answer:
            try:
                return method(*arguments, **named)
            except Exception as error:
                report(error)
                return fallback

        return safely

    return contain


def contained(method: Callable[P, None]) -> Callable[P, None]:
    return contained_giving(None)(method)
