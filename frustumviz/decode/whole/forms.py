"""Matrices that cannot be what their name or their type says."""

from collections.abc import Iterator

import numpy as np

from ...geometry.transforms import IDENTITY
from ...text import capitalised, short
from ...vocabulary import OPENCV_AXES
from ..grid import Grid
from ..matrix.pinholes import LEAST_FOCAL_PIXELS
from ..matrix.recognition import Setting, readings_of
from ..values import AFFINE, Finding
from .camera import Camera
from .partial import known, undone
from .roles import ROLE_TITLES, Part, is_affine, is_rigid


def _only_transposed_fits(part: Part) -> bool:
    if part.role in AFFINE:
        return not is_affine(part.matrix) and is_affine(part.matrix.T)
    if part.partial or not part.readings or part.readings[0].sound:
        return False
    other = readings_of(Grid(part.matrix.T, part.errors.T, part.value.lines, "rows"), part.setting)[0]
    return other.sound


def _is_forward(part: Part) -> bool:
    plain = readings_of(Grid(part.matrix, part.errors, part.value.lines, "unknown"), Setting())[0]
    return plain.sound and not plain.inverted and plain.terms is not None and not plain.terms.orthographic


def _is_ruined_k(part: Part) -> bool:
    """All zeros, as from a camera that was never calibrated, or a focal length with no last row to go with it."""
    k = part.matrix[:3, :3]
    if part.partial or np.asarray(part.value.data).shape != (3, 3):
        return False
    return not k.any() or bool(k[0, 0] >= LEAST_FOCAL_PIXELS and not k[1, 0] and np.abs(k[2]).max() < 1e-30)


def _is_mirrored(part: Part) -> bool:
    """Only for computer vision's poses and extrinsics, since engines mirror their views on purpose."""
    value, convention = part.value, part.setting.convention
    in_vision = value.axes == OPENCV_AXES or (part.role == "pose" and "cameratoworld" not in value.name.lower())
    if part.role not in ("view", "pose") or part.partial or not in_vision or value.call or value.factors:
        return False
    right_handed = convention is None or convention.name in ("opencv", "opengl", "ros")
    return right_handed and is_rigid(part.matrix) and bool(np.linalg.det(part.matrix) < 0)


def swapped_matrices(camera: Camera) -> tuple[Finding, set[int]] | None:
    """A view under the projection's name and a projection under the view's, with the places of the two."""
    named = {each.value.role: each for each in camera.parts.values() if each.readings and not each.partial}
    lens, view = named.get("projection"), named.get("view")
    if lens is None or view is None or known(view.matrix) is None or not is_rigid(lens.matrix):
        return None
    reading = readings_of(Grid(view.matrix, view.errors, view.value.lines, "rows"), Setting())[0]
    if not reading.sound or reading.inverted or reading.kind not in ("perspective", "orthographic"):
        return None
    holds = f"{lens.title} holds a view matrix, and {view.title} holds"
    places, cure = {lens.place, view.place}, "Give each in the other's place."
    if reading.kind == "perspective":
        headline = f"The projection and the view are swapped: {holds} a perspective projection."
        return Finding("arguments-swapped", "fault", headline, cure), places
    # A flat scene may well have a unit box for its projection, and a view that zooms.
    x, y, z = np.abs(view.matrix.diagonal()[:3])
    if np.allclose(np.abs(lens.matrix), IDENTITY) or np.isclose(z, (x, y, 1), rtol=0.01).any():
        return None
    headline = f"The projection and the view seem to be swapped: {holds} an orthographic projection."
    innocent = "If the view scales each axis on purpose, nothing is wrong."
    return Finding("arguments-swapped", "suspicion", headline, f"{cure} {innocent}"), places


def form_findings(part: Part) -> Iterator[Finding]:
    """A matrix that cannot be what its name or its type says."""
    matrix, value, name = part.matrix, part.value, capitalised(part.title)
    if not part.readings or (not part.partial and known(matrix) is None):
        return
    if value.layout in ("rows", "columns") and value.call is None and not value.factors and _only_transposed_fits(part):
        taken, meant = ("columns", "rows")[:: 1 if value.layout == "columns" else -1]
        headline = f"{name} is transposed: its numbers make sense only as {meant}, and are taken as {taken}."
        yield Finding(
            "transposed", "fault", headline, "Write them in the other order, or transpose it.", matrix.T, part.place
        )
    elif part.assumed:
        return
    elif part.role == "intrinsics" and _is_ruined_k(part):
        headline = f"{name} is no usable K: it has no inverse, so the picture collapses."
        detail = "It was never filled in, or only in part. Its rows should be fx 0 cx, 0 fy cy and 0 0 1."
        yield Finding("degenerate-matrix", "fault", headline, detail, None, part.place)
    elif not np.nan_to_num(matrix, nan=1).any():
        headline = f"{name} is all zeros, so every vertex lands on one point and nothing is drawn."
        corrected = IDENTITY if part.role in AFFINE else None
        code = "degenerate-view" if part.role in ("view", "pose") else "degenerate-matrix"
        yield Finding(code, "fault", headline, "It was never set. Start it from the identity.", corrected, part.place)
    elif part.role.startswith("inverse") and _is_forward(part):
        headline = f"{name} is named as an inverse, but seems never to have been inverted."
        detail = "Its numbers go from the view to clip space. If only its name is wrong, nothing else is."
        yield Finding("not-inverted", "suspicion", headline, detail, undone(matrix), part.place)
    elif part.role in AFFINE and not is_affine(matrix):
        row = ", ".join(short(cell) for cell in matrix[3].tolist())
        headline = (
            f"{name} is no {ROLE_TITLES[part.role]} matrix: for column vectors its last row is {row}, and not 0, "
            "0, 0, 1."
        )
        mended = np.concatenate([matrix[:3], IDENTITY[3:]])
        yield Finding(
            "not-affine", "fault", headline, "It changes w, which only a projection may do.", mended, part.place
        )
    elif _is_mirrored(part):
        headline = f"Your picture may be mirrored: {part.title} has a determinant of −1, so it holds no rotation."
        detail = (
            "Between OpenCV's axes and OpenGL's, negate both y and z, and not one alone. If your world is "
            "left-handed, as Unity's is, nothing is wrong."
        )
        yield Finding("mirrored", "suspicion", headline, detail, None, part.place)
    elif part.role == "model" and not part.partial and np.linalg.matrix_rank(matrix[:3, :3]) < 2:
        headline = f"{name} squeezes your model into a point or a line, so nothing is drawn."
        mended = np.concatenate([IDENTITY[:, :3], matrix[:, 3:]], axis=1)
        yield Finding(
            "degenerate-matrix", "fault", headline, "Its scale is 0. Use 1 to keep the size.", mended, part.place
        )
