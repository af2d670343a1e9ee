"""What a diagnosis and a capture's check both say first."""

from typing import Literal, NamedTuple

Status = Literal["fault", "suspect", "unknown", "sound"]


class Verdict(NamedTuple):
    status: Status
    sentence: str
