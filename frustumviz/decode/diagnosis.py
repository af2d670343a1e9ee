"""From pasted text to a verdict, and to the camera put right."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..geometry.conventions import named
from ..geometry.transforms import IDENTITY, Array, Vec3, check_finite
from ..geometry.window import Viewport
from ..verdict import Verdict
from ..vocabulary import Role
from .lens_names import with_lenses, with_unread_distortion
from .matrix.reading import Reading
from .matrix.recognition import Setting
from .printed.reader import printed_values
from .program import program_values
from .values import NO_MATRIX, Extraction, Finding, Layout, NamedValue
from .whole.camera import Camera, camera_of
from .whole.factors import as_used
from .whole.judging import findings_on
from .whole.roles import Part, parts_of
from .whole.subject import Subject, subject_of
from .whole.verdict import verdict_of

LARGEST_TEXT = 1_000_000
_MOST_CURES = 6
_PYTORCH3D = r"\b(?:FoV)?(?:Perspective|Orthographic)Cameras\("


class Question(NamedTuple):
    """All that an answer depends on."""

    text: str
    convention: str | None = None
    resolution: tuple[int, int] | None = None
    # In the world. Each ought to be visible.
    points: tuple[Vec3, ...] = ()
    # Those that the user has given by hand, by the value's place among the text's.
    roles: tuple[tuple[int, Role], ...] = ()
    # How the printed matrices are written, if the user says.
    layout: Layout = "unknown"


class Diagnosis(NamedTuple):
    verdict: Verdict
    camera: Camera | None
    subject: Subject | None
    # The worst first.
    findings: tuple[Finding, ...]
    parts: tuple[Part, ...]
    notes: tuple[str, ...]

    @property
    def readings(self) -> tuple[Reading, ...]:
        """Likeliest first, and matrix by matrix where the text has several."""
        matrices = [each for each in self.parts if each.readings and not each.partial]
        numbered = [
            [
                replace(each, ordinal=ordinal if len(matrices) > 1 else None, notes=each.notes + self.notes)
                for each in part.readings
            ]
            for ordinal, part in enumerate(matrices, 1)
        ]
        return tuple(each for readings in sorted(numbered, key=_interest) for each in readings)


class Cure(NamedTuple):
    """The findings that were put right, the text with its own corrections, and what is then left."""

    cured: tuple[Finding, ...]
    text: str
    after: Diagnosis


def _interest(readings: list[Reading]) -> int:
    """Among several matrices, a projection comes first, and the identity and the unrecognised last."""
    best = readings[0]
    if best.terms is not None or best.pinhole is not None:
        return int(best.view is not None)
    return 3 if best.kind == "other" or np.array_equal(best.matrix, IDENTITY) else 2


def _blanked(text: str, stretches: Sequence[tuple[int, int]]) -> str:
    """With spaces for the stretches, which are in order, and the line breaks kept."""
    pieces, done = [], 0
    for start, end in stretches:
        if end > done:
            lines = text[max(start, done) : end].split("\n")
            pieces += [text[done:start], "\n".join(" " * len(line) for line in lines)]
            done = end
    return "".join(pieces) + text[done:]


def extracted(text: str) -> Extraction:
    """An `InputError` says that the text is past a limit, or holds nothing of a camera."""
    if len(text) > LARGEST_TEXT:
        raise InputError("the text is larger than the limit of 1 MB")
    program = program_values(text)
    printed = printed_values(_blanked(text, program.consumed), program.values)
    found = Extraction(
        tuple(sorted(program.values + printed.values, key=lambda each: each.lines[0]))
        if program.values
        else printed.values,
        program.findings + printed.findings,
        program.convention or printed.convention,
        program.notes + printed.notes,
        program.doubt or printed.doubt,
    )
    if not found.values and not found.findings:
        raise InputError(f"the code cannot be followed: {found.doubt}" if program.doubt else printed.why_nothing)
    return found._replace(values=with_unread_distortion(found.values, text))


def _as_commented(values: list[NamedValue], text: str) -> list[NamedValue]:
    """Where the type does not fix a literal's layout, our snippets say it above the declaration."""
    said = {
        number for number, line in enumerate(text.split("\n"), 1) if line.rstrip().endswith("Each line is a column.")
    }
    return [
        each._replace(layout="columns")
        if each.layout == "unknown" and said & {each.lines[0] - 1, each.lines[0] - 2}
        else each
        for each in values
    ]


def _setting(question: Question, found: Extraction, values: Sequence[NamedValue]) -> Setting:
    convention, size = (
        question.convention or found.convention,
        next(filter(None, (each.resolution for each in values)), None),
    )
    in_pytorch3d = bool(re.search(_PYTORCH3D, question.text))
    if in_pytorch3d and size and any(each.role == "size" and each.name == "image_size" for each in values):
        # It is the height and then the width.
        size = size[::-1]
    return Setting(
        None if convention is None else named(convention), question.resolution or size, square_ndc=in_pytorch3d
    )


def _mended(values: list[NamedValue], corrections: Mapping[int, Array]) -> list[NamedValue]:
    return [
        value._replace(
            data=corrections[place],
            layout="rows",
            errors=None,
            call=None,
            factors=(),
            unknowns=(),
            other_quaternion_order=None,
            in_any_convention=False,
        )
        if place in corrections
        else value
        for place, value in enumerate(values)
    ]


def _judged(question: Question, found: Extraction, corrections: Mapping[int, Array]) -> Diagnosis:
    roles = dict(question.roles)
    values = [value._replace(role=roles.get(place, value.role)) for place, value in enumerate(as_used(found.values))]
    values = with_lenses(values, question.text)
    if question.layout != "unknown":
        values = [
            each if each.layout in ("rows", "columns") else each._replace(layout=question.layout) for each in values
        ]
    values = _as_commented(values, question.text)
    setting = _setting(question, found, values)
    with np.errstate(all="ignore"):
        parts = parts_of(_mended(values, corrections), setting)
        if corrections and (camera := camera_of(parts, setting)) is not None:
            # A product that was made from a corrected factor is out of date.
            used = (camera.view_part, camera.lens_part, camera.parts.get("model"), camera.parts.get("intrinsics"))
            parts = [each for each in parts if each.role in NO_MATRIX or any(each is part for part in used)]
        camera = camera_of(parts, setting)
        subject = None if camera is None else subject_of(camera, np.array(question.points).reshape(-1, 3))
        findings = findings_on(camera, subject, parts, found.findings)
        verdict = verdict_of(findings, camera, subject, parts, found.doubt)
    return Diagnosis(verdict, camera, subject, tuple(findings), tuple(parts), found.notes)


def diagnose(question: Question) -> Diagnosis:
    if question.resolution is not None:
        Viewport.filling(*question.resolution).check()
    check_finite("a point", (each for point in question.points for each in point))
    return _judged(question, extracted(question.text), {})


def cure(question: Question) -> Cure | None:
    """The worst finding put right, and then any fault that is left. None when the text does not say what was meant."""
    text, found, corrections = question.text, extracted(question.text), dict[int, Array]()
    diagnosis, cured = _judged(question, found, {}), list[Finding]()
    # What its shape made it stays its role, whatever the correction looks like.
    roles = {part.place: part.role for part in diagnosis.parts if part.assumed} | dict(question.roles)
    while len(cured) < _MOST_CURES:
        wanted = [each for each in diagnosis.findings if each.fixable and (each.severity == "fault" or not cured)]
        if not wanted or any(wanted[0].headline == each.headline for each in cured):
            break
        finding = wanted[0]
        if finding.edit is not None:
            text = text[: finding.edit.start] + finding.edit.replacement + text[finding.edit.end :]
            found = extracted(text)
        elif finding.about is not None and finding.corrected is not None:
            corrections[finding.about] = finding.corrected
        cured.append(finding)
        kept = tuple(
            (place, role) for place, role in roles.items() if role != "other" or (place, role) in question.roles
        )
        diagnosis = _judged(question._replace(roles=kept), found, corrections)
    return Cure(tuple(cured), text, diagnosis) if cured else None
