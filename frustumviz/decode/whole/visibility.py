"""Whether the camera shows its subject, and if not, why."""

import math
from collections.abc import Iterator

import numpy as np

from ...geometry.conventions import z_name
from ...geometry.transforms import IDENTITY, Array, inverse, length, translation
from ...text import capitalised, listed, point, short, uncapitalised, without_dust
from ..values import Edit, Finding, Severity
from .camera import Camera
from .partial import known, product
from .poses import aimed_at, likeliest_slip, slip_findings
from .subject import FAR, NEAR, SIDES, Placing, Subject, view_planes

_WHERE = {"top": "above", "bottom": "below", "right": "to the right of", "left": "to the left of"}
# A slip explains a subject beside the picture only if its cure brings that near the middle.
_CENTRED_DEG = 8.0
_ON_AXIS_DEG = 0.01


def units(distance: float) -> str:
    return f"{short(distance, 3)} unit{'s' * (short(distance, 3) != '1')}"


def place(values: Array, digits: int = 3) -> str:
    """Without the dust that printed digits leave."""
    return point(without_dust(values, 1e-5), digits)


def _rounded(value: float, *, up: bool) -> float:
    """To one significant digit."""
    step = 10.0 ** math.floor(math.log10(abs(value) or 1.0))
    return float(f"{(math.ceil if up else math.floor)(value / step) * step:.1g}")


def with_view(finding: Finding, camera: Camera, view: Array) -> Finding:
    part = camera.view_part
    return finding if part is None else finding._replace(corrected=camera.view_as_given(view), about=part.place)


def _with_subject_moved(finding: Finding, camera: Camera, subject: Subject, offset: Array) -> Finding:
    """For a text with no view."""
    part = camera.parts.get("model") or (camera.parts.get("points") if subject.kind == "vertices" else None)
    if part is None or known(part.matrix) is None:
        return finding
    corrected = translation(offset) @ part.matrix if part.role == "model" else part.matrix + offset
    return finding._replace(corrected=corrected, about=part.place)


def _backed_away(finding: Finding, camera: Camera, view: Array, subject: Subject, placing: Placing) -> Finding:
    """The subject is put on the axis: in a box at the depth that it has, and in perspective a little way off."""
    planes, middle = view_planes(camera), placing.places.mean(axis=0)
    if camera.is_box:
        wanted = middle + np.nan_to_num(_to_middle(planes, middle))
    else:
        size = max(placing.depth, length(np.ptp(placing.places, axis=0)) / 2)
        near, far = (
            abs(planes[side, 3]) if known(planes[side]) is not None and planes[side, :3].any() else usual
            for side, usual in ((NEAR, 0.0), (FAR, math.inf))
        )
        distance = min(max(abs(float(placing.distances.mean())), 3 * size + near) or 1.0, (near + far) / 2)
        wanted = np.array([0.0, 0.0, camera.axes.forward * distance])
    if camera.view_part is None:
        return _with_subject_moved(finding, camera, subject, wanted - middle)
    return with_view(finding, camera, translation(wanted - middle) @ view)


def _to_middle(planes: Array, place: Array) -> Array:
    """Sideways, to half way between a box's opposite sides."""
    margins = planes[:4] @ (*place, 1.0)
    return np.asarray(sum((margins[side + 1] - margins[side]) / 2 * planes[side, :3] for side in (0, 2)))


def _beyond_a_depth(camera: Camera, subject: Subject, placing: Placing, side: int, severity: Severity) -> Finding:
    terms, lens, name = camera.terms, camera.lens_part, SIDES[side]
    distance = float(placing.distances.min() if side == FAR else placing.distances.max())
    plane = camera.facts()[name]
    limit = (
        f"{name} is {short(plane)}" if plane is not None else f"{units(-float(placing.margins[:, side].max()))} outside"
    )
    where = f"{units(distance)} away" if distance >= 0 else f"{units(-distance)} behind the camera"
    if plane is None and terms is not None and terms.never_clips:
        headline = (
            f"{subject.title} {subject.verb} clipped, {where}: the projection puts no distance in its depth range."
        )
        return Finding("outside-frustum", severity, capitalised(headline))
    relation = (
        "beyond the far plane"
        if side == FAR
        else "on the wrong side of the near plane"
        if distance <= 0
        else "nearer than the near plane"
    )
    headline = capitalised(f"{subject.title} {subject.verb} {relation}: {where}, and {limit}.")
    finding = Finding("outside-frustum", severity, headline)
    reach = placing.distances.max() + placing.depth if side == FAR else placing.distances.min() - placing.depth
    if side == NEAR and not camera.is_box:
        reach = reach if reach > 0 else placing.distances.min()
    wanted = _rounded(float(reach + (0.1 * abs(reach) or 1.0) * (1 if side == FAR else -1)), up=side == FAR)
    if side == NEAR and wanted <= 0 and not camera.is_box:
        return finding._replace(detail="Move it and the camera apart.")
    finding = finding._replace(detail=f"Set {name} to {short(wanted)}, or move it into the range from near to far.")
    argument = None if lens is None or lens.value.call is None else lens.value.call.arguments.get(name)
    if argument is not None and argument.span is not None and not (terms and terms.reversed_z):
        single = argument.text.endswith(("f", "F")) and argument.text[-2:-1] in "0123456789."
        finding = finding._replace(edit=Edit(*argument.span, repr(wanted) + "f" * single))
    if lens is None or lens.partial or terms is None or terms.near is None or terms.far is None:
        return finding
    planes = (terms.near, wanted) if side == FAR else (wanted, terms.far)
    projection = terms.with_planes(*planes, reversed_z=terms.reversed_z).matrix()
    return finding._replace(corrected=camera.projection_as_given(projection), about=lens.place)


def _lost(camera: Camera, view: Array, subject: Subject, placing: Placing, severity: Severity) -> Iterator[Finding]:
    """The whole subject is behind the eye, or beyond one plane."""
    start, whole_view = capitalised(f"{subject.title} {subject.verb}"), known(view) is not None
    behind = not camera.is_box and bool((placing.distances + placing.depth <= 0).all())
    side = None if behind else placing.cutting[0]
    if side is not None and side >= NEAR and (camera.is_box or placing.distances.max() > 0):
        if (beside := [each for each in placing.cutting if each < NEAR]) and not camera.is_box:
            # Moving the plane would not bring it into the picture.
            side = beside[0]
        else:
            yield _beyond_a_depth(camera, subject, placing, side, severity)
            return
    distance = -float(placing.distances.max())
    if side is None or side == NEAR:
        state = (
            f"{start} {units(distance)} behind the camera"
            if distance > 1e-9
            else f"{start} level with the camera, not in front of it"
        )
    else:
        gap = -float(placing.margins[:, side].max())
        state = f"{start} {units(gap)} {_WHERE[SIDES[side]]} what the camera sees"
        if subject.kind == "target" and placing.off_axis_deg < _ON_AXIS_DEG:
            # A look-at only turns the camera. Tiles, walls and stereo pairs shift the picture off its target.
            detail = "If the picture is meant to be off its axis, as a tile or a shifted lens is, nothing is wrong."
            yield Finding("outside-frustum", "suspicion", f"{state}: the projection is off-centre.", detail)
            return
        state += "" if camera.is_box else f", {short(placing.off_axis_deg, 3)}° off its axis"
    code = "behind-camera" if behind else "outside-frustum"

    def cured(after: Placing) -> bool:
        in_front = camera.is_box or (after.distances > 0).all()
        return bool(
            in_front
            and not (after.margins[:, :4] < 0).any(axis=1).all()
            and (behind or after.off_axis_deg < _CENTRED_DEG)
        )

    slip = likeliest_slip(camera, view, subject, cured) if whole_view else None
    if slip is not None:
        cause = slip.cause if not slip.codes else f"most likely {slip.cause}"
        yield with_view(Finding(code, severity, f"{state}: {cause}.", slip.cure), camera, slip.view)
        yield from slip_findings(camera, slip, "suspicion", "It seems that ", "The subject may instead be misplaced.")
        return
    looks = f"The camera looks down {z_name(camera.axes.forward)}"
    if camera.eye is not None and camera.direction is not None:
        looks = f"The camera is at {place(camera.eye)} and looks along {place(camera.direction)}"
    whereabouts = f", and {subject.title} {subject.verb} at {place(subject.centre[:3])}" * (
        known(subject.centre) is not None
    )
    cure = " The text gives no view, so the camera is at the origin." * (camera.view is None and severity == "fault")
    finding = Finding(code, severity, f"{state}.", f"{looks}{whereabouts}.{cure} Move one of them, or turn the camera.")
    if not whole_view or known(placing.places) is None:
        yield finding
    elif camera.view_part is not None and not camera.is_box and length(placing.places.mean(axis=0)) > 2 * placing.depth:
        yield with_view(finding, camera, aimed_at(camera, view, subject))
    else:
        yield _backed_away(finding, camera, view, subject, placing)


def _inside(placing: Placing) -> Finding:
    headline = "The camera seems to be inside your model, so you may see nothing, or only the backs of its faces."
    detail = (
        f"It is {units(length(placing.places[0]))} from the model's origin. Move them apart. If the model is "
        "a room or a sky, or its vertices lie elsewhere, nothing is wrong."
    )
    return Finding("camera-inside", "suspicion", headline, detail)


def _holds_the_eye(subject: Subject, view: Array, placing: Placing) -> bool:
    """Within half the ball, and so inside even the smaller of the usual cubes."""
    axes = None if subject.ball is None else known(product(view, subject.ball)[:3])
    undo = None if axes is None else inverse(axes)
    return undo is not None and length(undo @ placing.places[0]) < 0.5


def _partly_lost(camera: Camera, view: Array, subject: Subject, placing: Placing) -> Finding:
    """No point of the subject is inside, but what it stands for may reach in."""
    side = int(np.nan_to_num(placing.margins, nan=np.inf).max(axis=0).argmin())
    if subject.kind != "model":
        headline = "None of your points is in view, though a triangle between them may cross the picture."
        finding = Finding(
            "outside-frustum", "suspicion", headline, "If they are meant to surround it, nothing is wrong."
        )
    elif not camera.is_box and length(placing.places[0]) < placing.depth:
        finding = _inside(placing)
    else:
        if side in (NEAR, FAR) and (camera.is_box or placing.distances[0] > 0):
            finding = _beyond_a_depth(camera, subject, placing, side, "suspicion")
            headline = finding.headline.replace("Your model is", "Your model may be cut away, since its origin is")
            return finding._replace(
                headline=headline, detail=f"{finding.detail} If it is deep enough to reach in, nothing is wrong."
            )
        where = "behind the camera" if side == NEAR else f"{_WHERE[SIDES[side]]} the picture"
        headline = f"Your model may be out of sight: its origin is {where}, and at most its edge is in view."
        finding = Finding(
            "outside-frustum", "suspicion", headline, "If it is large enough to reach in, nothing is wrong."
        )
    return (
        finding
        if known(view) is None or known(placing.places) is None
        else _backed_away(finding, camera, view, subject, placing)
    )


def out_of_view(camera: Camera, placing: Placing) -> str:
    """How many points are lost in each way."""
    beyond = placing.margins < 0
    ways = {
        "behind the camera": (placing.distances <= 0) & (not camera.is_box),
        "before the near plane": beyond[:, NEAR],
        "beyond the far plane": beyond[:, FAR],
        "beside the picture": placing.outside,
    }
    left, said = np.ones(len(beyond), bool), []
    for way, points in ways.items():
        if count := int((points & left).sum()):
            said.append(f"{count} {way}")
        left &= ~points
    return f"of {len(left)}, {listed(said)}"


def _too_small(camera: Camera, subject: Subject, placing: Placing) -> Iterator[Finding]:
    """A scale that leaves the unit ball under a pixel."""
    if (
        subject.ball is None
        or camera.projection is None
        or not 0 < (size := float(np.linalg.norm(subject.ball, 2))) < 0.5
    ):
        return
    rows = (camera.setting.resolution or (1920, 1080))[1]
    across = rows * size * abs(camera.projection[1, 1]) / (1 if camera.is_box else placing.distances[0])
    if across < 1:
        headline = (
            f"Your model may be too small to see: scaled by {short(size, 3)}, a unit ball is {short(across, 2)} "
            "pixels across."
        )
        yield Finding(
            "too-small", "suspicion", headline, "If its vertices are in the hundreds or thousands, nothing is wrong."
        )


def visibility_findings(camera: Camera, subject: Subject) -> Iterator[Finding]:
    view = IDENTITY if camera.view is None else camera.view
    placing = Placing.of(subject, view, camera)
    lost = placing.outside | ((placing.distances <= 0) & (not camera.is_box))
    if not lost.any():
        if not camera.is_box and _holds_the_eye(subject, view, placing):
            yield _backed_away(_inside(placing), camera, view, subject, placing)
        yield from _too_small(camera, subject, placing)
        return
    if not lost.all():
        if subject.kind != "asked":
            if lost.mean() > 0.5:
                headline = f"Most of your points are out of view: {out_of_view(camera, placing)}."
                yield Finding(
                    "outside-frustum", "suspicion", headline, "If only a part is meant to show, nothing is wrong."
                )
            return
        first = subject._replace(points=subject.points[lost][:1])
        for finding in visibility_findings(camera, first):
            named = f"Your point {point(first.points[0, :3])}"
            yield finding._replace(headline=finding.headline.replace("Your point", named))
        return
    if placing.cutting or (not camera.is_box and (placing.distances + placing.depth <= 0).all()):
        # A view that is merely not shown, or the size that K is guessed to be for, may be what hides it.
        unsure = (camera.view is None and subject.kind == "model") or (
            camera.projection is None and camera.setting.resolution is None and placing.distances.max() > 0
        )
        for finding in _lost(camera, view, subject, placing, "suspicion" if unsure else "fault"):
            yield (
                as_suspicion(finding, "the view" if camera.view is None else "the picture's size")
                if unsure
                else finding
            )
    elif subject.kind == "asked":
        yield from visibility_findings(camera, subject._replace(points=subject.points[:1]))
    else:
        yield _partly_lost(camera, view, subject, placing)


def as_suspicion(finding: Finding, assumed: str) -> Finding:
    headline = f"As far as the text goes, {uncapitalised(finding.headline)}"
    detail = f"{finding.detail} It does not give {assumed}, so this may be no fault."
    return finding._replace(severity="suspicion", headline=headline, detail=detail)
