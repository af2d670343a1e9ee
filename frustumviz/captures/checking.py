"""The way in: from a scene with cameras, by the best evidence that there is, to a report."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..errors import InputError, Progress, stage
from ..scenes.cameras import CameraSet
from ..scenes.flaws import Flaw
from ..scenes.model import Scene
from ..scenes.repairs import repaired_cameras
from ..text import counted
from ..verdict import Verdict
from .album import Album
from .by_layout import by_axes, by_points
from .by_observations import by_observations
from .by_photos import by_photos
from .judgement import Judgement, faults_of, named, sentence
from .lenses import folds, lenses_of
from .mistakes import repairs_of
from .report import Finding, Report
from .sampling import REMOTE, cloud_of, remoteness, sample

# How many cameras are judged by their observations, and by their photos.
_MOST_OBSERVED, _MOST_MATCHED = 300, 36
_GRAVITY = ("fault", "suspicion", "note")
_NOTHING = Judgement("none", "There are too few observations, matching photos or points to judge the poses by.")
_NO_POSES = Judgement("none", "The file has no poses to judge, and its lens shows no fault.")


def _from_reading(scene: Scene) -> Iterator[Finding]:
    for flaw in (note for note in scene.notes if isinstance(note, Flaw)):
        message = str(flaw)
        if flaw.kind == "pose-mirrored":
            whose = counted(flaw.count_of_cameras, "camera")
            message = f"The pose of {whose} is a mirror image, so an axis has the wrong sign."
        yield Finding(flaw.kind, "suspicion" if flaw.kind == "pose-sheared" else "fault", message)


def _remote(cameras: CameraSet, judgement: Judgement) -> Iterator[Finding]:
    judged = judgement.cleared.union(*(each.cameras for each in judgement.findings if each.code == "stray-camera"))
    distances = remoteness(cameras)
    if far := [index for index in np.flatnonzero(distances > REMOTE).tolist() if index not in judged]:
        message = (
            f"{named(cameras, far)} may have strayed, standing up to {distances[far].max():,.0f} times as far "
            "from the middle as most cameras."
        )
        yield Finding("stray-camera", "suspicion", message, cameras=tuple(far))


def _verdict(findings: list[Finding], judgement: Judgement) -> Verdict:
    gravest = findings[0].severity if findings else "note"
    if gravest == "note":
        return Verdict("sound" if judgement.confirmed else "unknown", judgement.sentence)
    return Verdict(
        "fault" if gravest == "fault" else "suspect" if judgement.confirmed else "unknown", findings[0].message
    )


@np.errstate(all="ignore")
def check(scene: Scene, progress: Progress = lambda _: None, *, every_camera: bool = False) -> Report:
    """A large capture is judged by a sample of its cameras, unless `every_camera` is set."""
    if (cameras := scene.cameras) is None:
        raise InputError("holds no cameras")
    if cameras.observations is not None:
        cameras = replace(cameras, observations=lru_cache(_MOST_OBSERVED)(cameras.observations))
    many, few = (sample(cameras, len(cameras.names) if every_camera else n) for n in (_MOST_OBSERVED, _MOST_MATCHED))
    album, cloud = Album(cameras), cloud_of(scene)
    lenses = lenses_of(cameras, album.other_sizes(many))
    judgement = _NO_POSES
    if "pose" not in cameras.guessed:
        judgement = (
            by_observations(cameras, many, lenses, stage(progress, 0.05, 0.95))
            or by_photos(cameras, album, few, lenses, cloud, stage(progress, 0.05, 0.9))
            or by_points(repaired_cameras(cameras, repairs_of(lenses.readings[0])), cloud)
            or by_axes(cameras)
            or _NOTHING
        )
    mistakes = (*(lenses.readings[0] if judgement.lens is None else judgement.lens), *judgement.pose)
    mended = repaired_cameras(cameras, repairs_of(mistakes))
    findings = [*faults_of(mistakes, judgement.proof), *_from_reading(scene), *album.findings()]
    if "lens" not in cameras.guessed and "size" not in cameras.guessed:
        findings += folds(mended, many)
    if judgement.lens is None and (doubt := lenses.doubt):
        message = f"Unless the picture is cropped, {doubt.words}: the principal point is far from the middle."
        findings.append(Finding(doubt.code, "suspicion", message, doubt.repairs))
    findings += [*judgement.findings, *_remote(mended, judgement)]
    findings.sort(key=lambda each: _GRAVITY.index(each.severity))
    verdict = _verdict(findings, judgement)
    if mistakes:
        # Of many sizes of photo, the first stands for the rest.
        firsts = {each.code: each.words for each in reversed(mistakes)}
        verdict = Verdict(
            "fault", sentence([firsts[code] for code in dict.fromkeys(each.code for each in mistakes)], judgement.proof)
        )
    progress(1.0)
    errors = np.full(len(cameras.names), np.nan) if judgement.errors is None else judgement.errors
    return Report(verdict, tuple(findings), judgement.evidence, errors, judgement.reprojection_px)
