"""What checking a capture yields."""

from typing import Literal, NamedTuple

from ..geometry.transforms import Array
from ..scenes.repairs import Repair
from ..verdict import Verdict

# From the best to the weakest.
Evidence = Literal["observations", "photos", "points", "axes", "none"]


class Finding(NamedTuple):
    code: str
    # A suspicion withholds the verdict "sound". A note does not.
    severity: Literal["fault", "suspicion", "note"]
    # One sentence, fit to be the verdict.
    message: str
    repairs: tuple[Repair, ...] = ()
    # By index, where it concerns only some.
    cameras: tuple[int, ...] = ()


class Report(NamedTuple):
    verdict: Verdict
    # The gravest first.
    findings: tuple[Finding, ...]
    evidence: Evidence
    # (N,) each camera's median miss in pixels, as the scene has it: from its observations, or from the epipolar lines
    # of its photo's matches. It is infinite where most have no image, and NaN where it was not measured.
    errors: Array
    # The median over the observations. None where there are none, or most have no image.
    reprojection_px: float | None = None

    @property
    def repairs(self) -> tuple[Repair, ...]:
        """Those of the faults, in order, to follow any that the scene has had. A suspicion's are left out."""
        return tuple(repair for each in self.findings if each.severity == "fault" for repair in each.repairs)
