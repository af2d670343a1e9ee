"""Matched spots as a trial of the poses: the two rays of each must meet, in front of both cameras."""

from collections.abc import Sequence

import numpy as np

from ..geometry.transforms import Array
from ..scenes.cameras import CameraSet, intrinsics_of
from ..scenes.repairs import Poses
from .album import Pair
from .mistakes import poses_of
from .trials import Misses, local_rays

# A ray may miss by this share of the picture's longer side.
TOLERANCE = 1 / 160
# No turn, and then a tiny one about each axis.
_NUDGE = 1e-7
_NUDGES = _NUDGE * np.eye(3, 4, 1)[..., None]


def _dot(one: Array, other: Array) -> Array:
    """Vectors here have their axes first, as (3, ..., K), which numpy works through several times faster."""
    return np.asarray(one[0] * other[0] + one[1] * other[1] + one[2] * other[2])


def _cross(one: Array, other: Array) -> Array:
    return np.array([one[a] * other[b] - one[b] * other[a] for a, b in ((1, 2), (2, 0), (0, 1))])


def _length(vectors: Array) -> Array:
    return np.sqrt(_dot(vectors, vectors))


class _Arcs:
    """Seen from the second eye, each first ray is an arc that starts at the first eye."""

    def __init__(self, first_rays: Array, eyes: Array) -> None:
        baseline = eyes[0] - eyes[1]
        self._rays, self.baselines = first_rays, _length(baseline)
        self._start = baseline / self.baselines
        ahead = _dot(first_rays, self._start)
        aside = first_rays - self._start * ahead
        width = _length(aside)
        self._onward = aside / width
        self._normal = _cross(self._start, self._onward)
        # From one spot, the arc is a single direction.
        self._still = self.baselines <= 1e-9 * np.abs(eyes).max()
        self.lengths = np.where(self._still, 0, np.arctan2(width, ahead))

    def along(self, rays: Array) -> Array:
        """The second rays' angles along the arcs."""
        return np.asarray(np.arctan2(_dot(rays, self._onward), _dot(rays, self._start)))

    def misses(self, rays: Array) -> Array:
        """The angles by which the second rays miss the first."""
        along = self.along(rays)
        off, beyond = _dot(rays, self._normal), along - along.clip(0, self.lengths)
        angles = np.sqrt(off * off + beyond * beyond)
        if not self._still.any():
            return np.asarray(angles)
        gaps = np.array([one - other for one, other in zip(rays, self._rays, strict=True)])
        return np.where(self._still, _length(gaps), angles)


def _angles(rays: Array, eyes: Array) -> Array:
    return _Arcs(rays[0], eyes).misses(rays[1])


def _steadied(rays: Array, eyes: Array, scales: Array) -> tuple[float, Array]:
    """The least turn of one pair's second camera that makes its rays meet, in radians, and the misses that remain."""
    arcs, second = _Arcs(rays[0], eyes), rays[1][:, None]

    def nudged_misses(turn: Array) -> Array:
        turned = second + _cross(turn[:, None, None] + _NUDGES, second)
        misses = scales * arcs.misses(turned / _length(turned))
        return np.where(np.isnan(misses), 1e6, misses)

    turn = np.zeros(3)
    # Gauss and Newton's steps, with false matches weighed down, and a pull towards no turn where the photos are silent.
    pull = (0.02 * np.median(np.nan_to_num(scales))) ** 2 + 1e-9
    for _ in range(6):
        misses = nudged_misses(turn)
        now, slopes = misses[0], (misses[1:] - misses[0]) / _NUDGE
        weighed = slopes / (1 + (now / max(float(np.median(now)), 0.3)) ** 2) ** 2 / len(now)
        turn = turn - np.linalg.solve(weighed @ slopes.T + pull * np.eye(3), weighed @ now + pull * turn)
    return float(np.linalg.norm(turn)), nudged_misses(turn)[0]


class Ties:
    def __init__(self, pairs: Sequence[Pair], slack: float = 1.0) -> None:
        """`slack` multiplies the tolerance."""
        self.pairs, self.slack = pairs, slack
        self._counts = [pair.spots.shape[1] for pair in pairs]
        self.indices, ends = np.unique([pair[:2] for pair in pairs], return_inverse=True)
        # (2, K) places in `indices`, and (2, K, 2).
        self._owners = np.repeat(ends.reshape(-1, 2), self._counts, axis=0).T
        self._spots = np.concatenate([pair.spots for pair in pairs], axis=1)

    def _local(self, cameras: CameraSet) -> Array:
        """(2, 3, K), as all rays and eyes here are."""
        owners = self.indices[self._owners].ravel()
        pixels = self._spots.reshape(-1, 2) * cameras.resolutions[owners]
        return local_rays(cameras, owners, pixels).reshape(2, -1, 3).transpose(0, 2, 1).copy()

    def _rays(self, local: Array, poses: Poses) -> tuple[Array, Array]:
        rotations, eyes = (each.T.take(self._owners, axis=-1) for each in (poses.rotations, poses.eyes))
        return np.einsum("jisn,sin->sjn", rotations, local), eyes.swapaxes(0, 1)

    def _scales(self, cameras: CameraSet, local: Array) -> Array:
        """From radians to tolerances."""
        focals = intrinsics_of(cameras)[:, 0]
        scales = (focals / cameras.resolutions.max(axis=1) / TOLERANCE)[self.indices][self._owners[1]]
        # An angle spans more pixels off the axis. Without that, a short focal length would always seem to fit better.
        flat = np.array([cameras.distortion(index).row.family == "perspective" for index in self.indices.tolist()])
        return np.asarray(scales / np.where(flat[self._owners[1]], local[1, 2], 1))

    def through(self, cameras: CameraSet) -> Misses:
        local = self._local(cameras)
        scales = self._scales(cameras, local) / self.slack
        return lambda poses: scales * _angles(*self._rays(local, poses))

    def median_angle(self, cameras: CameraSet) -> float:
        """Of the misses, in radians."""
        angles = _angles(*self._rays(self._local(cameras), poses_of(cameras, self.indices)))
        return float(np.median(np.nan_to_num(angles, nan=np.pi)))

    def steadied(self, cameras: CameraSet) -> tuple[Array, Array]:
        """For each pair, the turn in degrees that it needs, and the share of its matches that are then met."""
        local = self._local(cameras)
        (rays, eyes), scales = self._rays(local, poses_of(cameras, self.indices)), self._scales(cameras, local)
        parts = (np.split(each, np.cumsum(self._counts)[:-1], axis=-1) for each in (rays, eyes, scales))
        found = list(map(_steadied, *parts))
        return np.degrees([turn for turn, _ in found]), np.array([np.mean(misses < 1) for _, misses in found])

    def by_pair(self, cameras: CameraSet) -> list[Array]:
        misses = self.through(cameras)(poses_of(cameras, self.indices))
        return np.split(np.where(np.isnan(misses), np.inf, misses), np.cumsum(self._counts)[:-1])

    def surface(self, cameras: CameraSet) -> tuple[Array, Array]:
        """(K, 3) where the rays meet at an angle wide enough to tell, and (K,) their distances from the camera."""
        poses = poses_of(cameras, self.indices)
        rays, eyes = self._rays(self._local(cameras), poses)
        arcs = _Arcs(rays[0], eyes)
        along, arc = arcs.along(rays[1]), arcs.lengths
        kept = (self.through(cameras)(poses) < 1) & (arc - along > 0.01) & (along > 0.01)
        distances = (arcs.baselines * np.sin(along) / np.sin(arc - along))[kept]
        return eyes[0].T[kept] + distances[:, None] * rays[0].T[kept], distances
