"""The one sentence that is said first."""

from collections.abc import Sequence

import numpy as np

from ...geometry.transforms import IDENTITY
from ...text import capitalised, listed, one_line, short
from ...verdict import Verdict
from ..values import AFFINE, Finding
from .camera import Camera
from .partial import known
from .roles import Part
from .subject import NEAR, Placing, Subject
from .through_lens import lens_angles
from .visibility import out_of_view, place, units

_PRODUCTS = ("view_projection", "model_view_projection")


def _unknowns(parts: Sequence[Part]) -> str:
    names = dict.fromkeys(name for each in parts if each.partial for name in each.value.unknowns or (each.value.name,))
    return listed([f"“{one_line(name, 30)}”" for name in names if name][:4]) or "some values"


def _described(camera: Camera) -> str:
    facts, reading, words = camera.facts(), camera.reading, []
    guessed = camera.projection is None and camera.setting.resolution is None
    if (angles := lens_angles(camera)) is not None:
        words.append(f"sees {'about ' * guessed}{short(angles[1], 3)}° from bottom to top")
    elif reading is not None and facts["fov_y_deg"] is not None:
        words.append(f"sees {'about ' * guessed}{short(facts['fov_y_deg'], 3)}° from bottom to top")
    elif reading is not None and facts["fov_x_deg"] is not None:
        words.append(f"sees {short(facts['fov_x_deg'], 3)}° from left to right")
    elif reading is not None and reading.terms is not None:
        words.append("is orthographic" if reading.terms.orthographic else "sees in perspective")
    if words and facts["near"] is not None and facts["far"] is not None:
        words[0] += f", from {short(facts['near'], 3)} to {short(facts['far'], 3)}"
    if camera.eye is not None and camera.direction is not None:
        # With no name, the same numbers are as likely a pose, which puts the eye elsewhere.
        unnamed = (part := camera.view_part) is not None and part.assumed and part.role == "view" and camera.eye.any()
        words.insert(0, f"is at {place(camera.eye)}" + " if the matrix is world-to-camera," * bool(unnamed))
        assumed = (
            camera.reading is None
            and camera.setting.convention is None
            and not (camera.view_part and camera.view_part.value.call)
        )
        axes = f" if it has {'OpenCV' if camera.axes.view_y < 0 else 'OpenGL'}'s axes" * assumed
        words.insert(1, f"looks along {place(camera.direction)}{axes}")
    return f"the camera {listed(words).replace(',,', ',')}" if words else "what is given is well formed"


def _unchecked(camera: Camera, subject: Subject | None) -> list[str]:
    partial = [each for each in camera.parts.values() if each.partial and each.role != "distortion"]
    lacking = [f"what depends on unknown values ({_unknowns(partial)})"] if partial else []
    if camera.reading is None:
        lacking.append("the projection")
    elif camera.setting.resolution is None or camera.setting.square_ndc:
        lacking.append("the picture's size")
    part = camera.parts.get("distortion")
    if part is not None and not camera.lens.bends and (part.value.data is None or np.any(part.value.data)):
        lacking.append("the distortion")
    return lacking + ["whether your object is in view"] * (subject is None)


def _unreadable(every: Sequence[Part]) -> Part | None:
    """A matrix that may matter, and that nothing explains."""
    for part in every:
        # A product may hold a model's scale, and is judged by its factors.
        if part.role in _PRODUCTS and (part.value.factors or any(each.role == "projection" for each in every)):
            continue
        if part.readings and not part.partial and not part.readings[0].sound:
            explained = part.role in AFFINE and (
                part.role in ("model", "model_view") or part.readings[0].kind != "other"
            )
            explained |= part.role == "model_view_projection" and part.readings[0].terms is not None
            if not explained:
                return part
    return None


def _vital_unknown(camera: Camera) -> str:
    """A call's angle or near plane that the text does not give. Too many faults lie there for a tick."""
    lens = camera.lens_part
    if lens is None or camera.projection is None or camera.is_box:
        return ""
    if (call := lens.value.call) is None:
        angleless = np.isnan(camera.projection[:2]).any(axis=1).all()
        return f"the field of view depends on {_unknowns([lens])}" if angleless else ""
    lacking = {name: each.text for name, each in call.arguments.items() if each.value is None}
    if np.isnan(camera.projection[1]).any():
        text = lacking.get("fov_y") or next(iter(lacking.values()), "")
        return f"the angle of {call.function} depends on “{one_line(text, 40)}”"
    return f"the near plane of {call.function} is “{one_line(lacking['near'], 40)}”" if "near" in lacking else ""


def verdict_of(
    findings: Sequence[Finding], camera: Camera | None, subject: Subject | None, every: Sequence[Part], doubt: str
) -> Verdict:
    """`findings` has the worst first."""
    if findings:
        return Verdict("fault" if findings[0].severity == "fault" else "suspect", findings[0].headline)
    if camera is None:
        if any(each.role == "model" for each in every):
            return Verdict("unknown", "This is only a model matrix: paste the view and the projection with it.")
        why = next(
            (
                note
                for each in every
                for note in (*each.value.notes, *(each.readings[0].notes if each.readings else ()))
            ),
            "",
        )
        return Verdict("unknown", f"These numbers do not describe a camera. {why}".strip())
    if (odd := _unreadable(every)) is not None:
        return Verdict(
            "unknown", capitalised(f"{odd.title} is no matrix that a camera has, so the whole cannot be judged.")
        )
    if doubt:
        return Verdict("unknown", f"The camera cannot be judged: {doubt}.")
    used = list(camera.parts.values())
    if all(each.value.data is None for each in used):
        start = (
            "The product's order is right, but"
            if any(each.value.factors for each in used)
            else "The camera cannot be judged:"
        )
        return Verdict("unknown", f"{start} the text does not give {_unknowns(used)}.")
    if vital := _vital_unknown(camera):
        return Verdict("unknown", f"No fault shows so far, but {vital}, which the text does not give.")
    found = _described(camera)
    if subject is not None:
        placing = Placing.of(subject, IDENTITY if camera.view is None else camera.view, camera)
        if known(placing.distances) is None:
            return Verdict(
                "unknown",
                f"No fault shows, but whether {subject.title} {subject.verb} in view depends on "
                f"{_unknowns(used)}, which the text does not give.",
            )
        seen = ~placing.outside
        title = subject.title if seen.all() else f"{int(seen.sum())} of your points"
        verb = "is" if seen.sum() == 1 else "are"
        state = "in view" if not np.isnan(placing.margins[:, :NEAR]).any() else "in front of the camera"
        distance = float(placing.distances[seen].mean())
        found = (
            f"{title} {verb} {state}"
            + f", {units(distance)} {'ahead' if camera.lens.row.family == 'perspective' else 'away'}" * (distance > 0)
        )
        found += "" if seen.all() else f" ({out_of_view(camera, placing)})"
        found += ", with no view given" * (camera.view is None)
    unchecked = _unchecked(camera, subject)
    if sum(each.role in ("view", "pose") for each in every) > 1 or sum(each.role == "intrinsics" for each in every) > 1:
        found += ", for the first of the text's cameras" * any(each.value.owner not in ("", "unused") for each in every)
    return Verdict("sound", f"No fault found: {found}" + f"; not checked: {listed(unchecked)}" * bool(unchecked) + ".")
