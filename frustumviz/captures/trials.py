"""Evidence that a reading of the cameras can be tried on, and the search for the reading that fits it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ..geometry.transforms import Array
from ..scenes.cameras import CameraSet, intrinsics_of
from ..scenes.repairs import Poses, repaired_cameras
from .mistakes import Reading, poses_of, read_as, repairs_of
from .sampling import Indices

# How far each piece of evidence is missed. Within 1 it is met.
Misses = Callable[[Poses], Array]

# A reading must meet this share of the evidence, and score this many times the file's own, to call the file faulty.
ENOUGH, _MARGIN = 0.6, 1.3
_TIE = 0.97


class Trial(Protocol):
    @property
    def indices(self) -> Indices:
        """The cameras whose poses it takes."""

    def through(self, cameras: CameraSet) -> Misses:
        """With the lenses of these cameras."""


def local_rays(cameras: CameraSet, owners: Indices, pixels: Array) -> Array:
    """(K, 3) in each one's own camera. Cameras that share a lens model are solved together."""
    k, rays, sharing = intrinsics_of(cameras)[owners], np.empty((len(owners), 3)), defaultdict(list)
    for index in np.unique(owners).tolist():
        sharing[cameras.distortion(index)].append(index)
    for lens, indices in sharing.items():
        own = np.isin(owners, indices)
        rays[own] = lens.unproject((pixels[own] - k[own, 2:]) / k[own, :2])
    return rays


class Fit(NamedTuple):
    lens: Reading
    pose: Reading
    # The share of the evidence that is met, and a finer measure that also tells a close fit from a loose one.
    share: float
    score: float

    def applied(self, cameras: CameraSet) -> CameraSet:
        return repaired_cameras(cameras, repairs_of((*self.lens, *self.pose)))


def fits(trial: Trial, cameras: CameraSet, lenses: Sequence[Reading], readings: Sequence[Reading]) -> list[Fit]:
    written = poses_of(cameras, trial.indices)
    poses, found = [read_as(written, reading) for reading in readings], []
    for lens in lenses:
        misses_of = trial.through(repaired_cameras(cameras, repairs_of(lens)))
        for reading, each in zip(readings, poses, strict=True):
            misses = np.fmin(misses_of(each), 1e6)
            found.append(Fit(lens, reading, float(np.mean(misses < 1)), float(np.mean(1 / (1 + 4 * misses**2)))))
    return found


def leaders(found: Sequence[Fit], tie: float = _TIE) -> list[Fit]:
    """Those that tie for the best, the simplest first."""
    best = max(each.score for each in found)
    return sorted(
        (each for each in found if each.score >= tie * best), key=lambda each: len(each.lens) + len(each.pose)
    )


def beats(rival: Fit, written: Fit) -> bool:
    return rival.share >= ENOUGH and rival.score >= _MARGIN * written.score
