"""Every finding on a text's values, the worst first."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...text import capitalised, uncapitalised
from ..matrix.findings import findings_of
from ..matrix.reading import Reading
from ..values import Finding
from .camera import Camera, camera_of
from .comparisons import comparisons
from .forms import form_findings, swapped_matrices
from .handedness import handedness_mismatch, wrong_sign_of_w
from .poses import suspected_slips
from .products import order_finding, product_findings, unused_view
from .roles import Part
from .subject import Subject, subject_of
from .visibility import as_suspicion, visibility_findings

_NO_POINTS = np.empty((0, 3))
_SLIPS = ("pose-inverted", "axes-mismatch", "handedness-mismatch", "quaternion-order")
# With one of these there is no frustum to look into.
_NO_PICTURE = (
    "not-inverted",
    "not-finite",
    "degenerate-view",
    "degenerate-matrix",
    "not-affine",
    "negative-w",
    "missing-w",
    "transposed",
)
# The picture is there in spite of these, so anything else of the same severity is said first.
_MILD = ("poor-depth-precision", "not-w-friendly", "aspect-mismatch", "half-pixel", "far-plane-never-clips")
# What a stand-in for an unknown cell cannot bring about.
_SAFE_WHEN_PARTIAL = {
    "near-at-zero": 2,
    "poor-depth-precision": 2,
    "far-plane-never-clips": 2,
    "depth-range-mismatch": 2,
    "degrees-as-radians": 1,
    "negative-w": 3,
}


def _only_scaled(reading: Reading) -> bool:
    """A factor on the whole matrix leaves the picture as it is, but hides which cell is w's."""
    terms = reading.terms
    return reading.kind == "perspective" and terms is not None and terms.scale != 1 and terms._replace(scale=1.0).sound


def _rival(part: Part) -> Reading | None:
    """The other order's likeliest reading, when neither is sound. One that is broken is no rival to one that works."""
    best = part.readings[0]
    rival = None if best.sound else next((each for each in part.readings if each.transposed != best.transposed), None)
    return None if rival is None or (_only_scaled(best) and not _only_scaled(rival)) else rival


def _matrix_findings(part: Part, *, several: bool) -> Iterator[Finding]:
    best, rival = part.readings[0], _rival(part)
    for reading in (best,) if rival is None else (best, rival):
        about = [f"in {part.title}"] * several
        if rival is not None:
            about.append("read column by column" if reading.transposed else "read row by row")
        for finding in findings_of(reading, part.setting):
            if part.role == "model" and finding.code != "not-finite":
                continue
            if part.partial:
                row = _SAFE_WHEN_PARTIAL.get(finding.code)
                if row is None or (part.matrix[row] != part.matrix[row]).any():
                    continue
                finding = finding._replace(corrected=None)
            if about:
                finding = finding._replace(
                    headline=capitalised(f"{', '.join(about)}: {uncapitalised(finding.headline)}")
                )
            yield finding._replace(about=part.place)


def _depth_range_finding(camera: Camera) -> Iterator[Finding]:
    """A call that was made for the other depth range."""
    lens, convention = camera.lens_part, camera.setting.convention
    call = None if lens is None else lens.value.call
    if lens is None or call is None or convention is None or call.depth_min in (None, convention.depth_min):
        return
    ranges = {-1: "−1..1", 0: "0..1"}
    effect = (
        "what lies just past the near plane is clipped" if call.depth_min else "half of the depth buffer goes unused"
    )
    headline = (
        f"{call.function} makes depth {ranges[-1 - convention.depth_min]}, and {convention.title} expects "
        f"{ranges[convention.depth_min]}, so {effect}."
    )
    cure = f"Write {call.other_range.replacement}." if call.other_range else "Use the library's call for that range."
    innocent = "If a macro or a setting elsewhere changes the range, nothing is wrong."
    yield Finding(
        "depth-range-mismatch", "suspicion", f"It seems that {headline}", f"{cure} {innocent}", edit=call.other_range
    )


def _subject_findings(camera: Camera, subject: Subject | None) -> Iterator[Finding]:
    if (mismatch := handedness_mismatch(camera, subject)) is not None:
        yield mismatch
        return
    lost = [] if subject is None else list(visibility_findings(camera, subject))
    if "model" in camera.parts and camera.parts["model"].assumed:
        lost = [as_suspicion(each, "the matrices' names") if each.severity == "fault" else each for each in lost]
    lens = camera.lens_part
    if lens is not None and lens.readings and (rival := _rival(lens)) is not None and _only_scaled(rival):
        lost = [
            as_suspicion(each, "the order of the projection's cells")
            if each.severity == "fault" and each.code == "outside-frustum"
            else each
            for each in lost
        ]
    slips = [] if any(each.code in _SLIPS for each in lost) else list(suspected_slips(camera, subject))
    yield from slips
    for each in lost:
        # Undoing the slip is a better cure than moving a plane or turning the camera.
        yield each._replace(detail="", corrected=slips[0].corrected, about=slips[0].about, edit=None) if slips else each


def _beside_the_main(camera: Camera, parts: Sequence[Part]) -> Iterator[Finding]:
    """Other models through the main camera, and other cameras, such as a light's, on their own targets."""
    used = [each.place for each in camera.parts.values()]
    others = [each for each in parts if each.place not in used and each.value.owner not in ("", "unused")]
    if camera.view is not None and camera.view_part is not None and camera.view_part.role != "model_view":
        for model in (each for each in others if each.role == "model" and "points" not in camera.parts):
            seen = camera._replace(model=model.matrix, parts=camera.parts | {"model": model})
            subject = subject_of(seen, _NO_POINTS)
            for finding in list(visibility_findings(seen, subject))[:1] if subject and subject.kind == "model" else ():
                headline = finding.headline.replace("Your model", capitalised(model.title)).replace(
                    "your model", model.title
                )
                yield Finding(
                    finding.code, "suspicion", headline, "If it is meant to be out of view, nothing is wrong."
                )
    for owner in dict.fromkeys(each.value.owner for each in others):
        other = camera_of([each for each in others if each.value.owner == owner], camera.setting)
        if other is not None and other.view_part is not None and other.lens_part is not None:
            for finding in _subject_findings(other, subject_of(other, _NO_POINTS)):
                yield finding._replace(headline=f"For {other.view_part.title}: {uncapitalised(finding.headline)}")


def findings_on(
    camera: Camera | None, subject: Subject | None, parts: Sequence[Part], in_text: Sequence[Finding]
) -> list[Finding]:
    """`in_text` are those that the readers made. They know the user's own words, so they hide others of their code."""
    several = sum(bool(each.readings) for each in parts) > 1
    orders = [wrong for part in parts if part.value.factors and (wrong := order_finding(part, camera))]
    orders += [] if camera is None else [*product_findings(camera, parts), *unused_view(camera)]
    found, explained = list(orders), {each.about for each in orders}
    if swap := camera and swapped_matrices(camera):
        found, explained = [swap[0], *found], explained | swap[1]
    for part in parts:
        # A product's faults are its factors'.
        derived = (
            part.value.factors and camera is not None and part is not camera.view_part and part is not camera.lens_part
        )
        if part.readings and part.place not in explained and not derived:
            found += list(form_findings(part)) or _matrix_findings(part, several=several)
    if camera is not None:
        found = [*_depth_range_finding(camera), *found]
        if "intrinsics" in camera.parts:
            # OpenCV's pixel centres explain half a pixel.
            found = [each for each in found if each.code != "half-pixel"]
        has_picture = not swap and not any(each.code in _NO_PICTURE for each in (*in_text, *found))
        if has_picture and (sign := wrong_sign_of_w(camera, subject)) is not None:
            found = [sign, *(each for each in found if each.about != sign.about)]
        elif has_picture:
            found += [
                *_subject_findings(camera, subject),
                *comparisons(camera, parts),
                *_beside_the_main(camera, parts),
            ]
    worded = {each.code for each in (*in_text, *(() if camera is None else _depth_range_finding(camera)))}
    worded |= {"not-finite"} if worded & {"degenerate-view", "degenerate-matrix"} else set()
    worded |= {"aspect-mismatch"} if "integer-division" in worded else set()
    kept = [*in_text, *(each for each in found if each.code not in worded or each.about is None)]
    return sorted(kept, key=lambda each: (each.severity != "fault", each.code in _MILD))
