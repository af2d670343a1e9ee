"""`diagnose` and `check`, and the report that both give."""

from dataclasses import dataclass, field
from html import escape
from typing import Literal

import numpy as np

from ..errors import InputError
from ..geometry.transforms import Array, check_finite
from ..verdict import Status
from .arrays import Numbers, batch_size, rows_of
from .files import Cameras, rig_from
from .rigs import finite_points

# From the gravest. The colours stand on a light page and on a dark one.
_COLOURS: dict[Status, str] = {"fault": "#c8372d", "suspect": "#a86a00", "unknown": "#667085", "sound": "#1e8449"}


@dataclass(frozen=True)
class Finding:
    """`code` is as in the command line's JSON. `cameras` has indices into the batch, where it concerns only some.

    `corrected` is the matrix at fault put right, for column vectors, where the numbers say what was meant.
    """

    code: str
    severity: Literal["fault", "suspicion", "note"]
    message: str
    cameras: tuple[int, ...] = ()
    corrected: Array | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False)
class Report:
    """It prints as its sentence. "unknown" is no pass: the evidence did not suffice. The gravest finding is first."""

    status: Status
    sentence: str
    findings: tuple[Finding, ...]

    def __str__(self) -> str:
        return self.sentence

    def __repr__(self) -> str:
        return f"<Report, {self.status}: {self.sentence}>"

    def __bool__(self) -> bool:
        # Otherwise `assert check(cameras)` would pass for any cameras at all.
        raise TypeError('a report is neither true nor false: compare its status, as in report.status != "fault"')

    def _repr_html_(self) -> str:
        colour = _COLOURS[self.status]
        rests = ((each.code, each.message.removeprefix(self.sentence).strip()) for each in self.findings)
        items = "".join(f"<li><code>{escape(code)}</code> {escape(rest)}</li>" for code, rest in rests if rest)
        badge = f"background:{colour};color:#fff;border-radius:3px;padding:1px 7px;margin-right:6px"
        return (
            f'<div style="border-left:4px solid {colour};padding:6px 12px;max-width:52em;line-height:1.5">'
            f'<b style="{badge}">{self.status.capitalize()}</b> <b>{escape(self.sentence)}</b>'
            + f'<ul style="margin:6px 0 0">{items}</ul>' * bool(items)
            + "</div>"
        )


def _gravest(reports: list[Report]) -> Report:
    worst = min(range(len(reports)), key=lambda index: list(_COLOURS).index(reports[index].status))
    findings = sorted(
        (each for report in reports for each in report.findings), key=lambda each: each.severity != "fault"
    )
    status, sentence = reports[worst].status, reports[worst].sentence
    start = f"None of the {len(reports)} cameras shows a fault. " * (status == "sound")
    return Report(status, f"{start}Camera {worst}: {sentence}", tuple(findings))


def diagnose(
    text: str | None = None,
    *,
    projection: Numbers | None = None,
    view: Numbers | None = None,
    model: Numbers | None = None,
    points: Numbers | None = None,
    convention: str | None = None,
    resolution: Numbers | None = None,
) -> Report:
    """Say what is wrong with a renderer's camera, given as `text` (code, or printed matrices) or as matrices.

    `projection` is clip-from-view, `view` is view-from-world and `model` is world-from-object: each (4, 4) for column
    vectors, and the last two may be (3, 4). For a batch, (N, 4, 4), the report is the gravest camera's, with the
    findings of all. Each of `points`, (..., 3), ought to be visible. They are in the object's space if `model` is
    given, and otherwise in the world. `convention` names the API, and `resolution` is (width, height) in pixels:
    with them more faults can be found.
    """
    from ..decode import diagnosis
    from .questions import as_tuples, convention_of, in_world, matrices_of, question_about, resolution_of

    def answer(question: diagnosis.Question, cameras: tuple[int, ...] = ()) -> Report:
        found = diagnosis.diagnose(question)
        findings = (Finding(each.code, each.severity, each.message, cameras, each.corrected) for each in found.findings)
        return Report(*found.verdict, tuple(findings))

    matrices = matrices_of(projection, view, model)
    if text is not None and not isinstance(text, str):
        raise InputError("text: expected a string; name matrices as projection=, view= and model=, and check a Camera")
    if (text is None) != bool(matrices):
        raise InputError("give either a text, or matrices as projection=, view= and model=")
    setting = convention_of(convention), resolution_of(resolution, "resolution")
    asked = np.empty((0, 3)) if points is None else rows_of(points, "points", 3).reshape(-1, 3)
    check_finite("points", [np.abs(asked).max(initial=0.0)])
    if text is not None:
        return answer(diagnosis.Question(text, *setting, as_tuples(asked)))
    if (count := batch_size({role: len(each) if each.ndim > 2 else None for role, each in matrices.items()})) == 0:
        raise InputError("the batch is empty: it needs at least one camera")
    reports = []
    for index in range(count or 1):
        own = {role: np.broadcast_to(each, (count or 1, 4, 4))[index] for role, each in matrices.items()}
        question = question_about(own, in_world(asked, own.get("model")), *setting)
        reports.append(answer(question, () if count is None else (index,)))
    return reports[0] if len(reports) == 1 else _gravest(reports)


def check(cameras: Cameras, *, points: Numbers | None = None, every_camera: bool = False) -> Report:
    """Say whether a capture's poses and lenses are right, and what was mistaken. `cameras` may be a path.

    Only observations or photos can prove them "sound". Without those, `points`, (..., 3) in the world, can still
    show a fault; they take the place of a file's own points and observations. A large capture is judged by a sample,
    unless `every_camera` is set.
    """
    from ..captures import checking

    scene = rig_from(cameras).scene(None if points is None else finite_points(points))
    found = checking.check(scene, every_camera=every_camera)
    return Report(*found.verdict, tuple(Finding(f.code, f.severity, f.message, f.cameras) for f in found.findings))
