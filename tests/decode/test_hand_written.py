"""Functions that build a camera's matrix by hand, and slips that only names show."""

import numpy as np
import pytest

from frustumviz.decode.diagnosis import Question, cure, diagnose

CELLS = {
    (0, 0): "k / aspect",
    (1, 1): "k",
    (2, 2): "(zf + zn) / (zn - zf)",
    (2, 3): "2 * zf * zn / (zn - zf)",
    (3, 2): "-1",
    (3, 3): "0",
}
HEAD = "Mat4 makePerspective(float fov, float aspect, float zn, float zf) {\nfloat k = %s;\n"
WRITERS = {
    "flat": lambda r, c: f"m.cells[{r} + {c} * 4]",
    "rows": lambda r, c: f"m.at[{r}][{c}]",
    "columns": lambda r, c: f"m[{c}][{r}]",
    "brackets": lambda r, c: f"m({r}, {c})",
    "members": lambda r, c: f"m.m{c}{r}",
}
STYLES = [*WRITERS, "constructor", "numpy"]
LOOK_AT = """
Mat4 lookAt(Vec3 eye, Vec3 target, Vec3 up) {
    Vec3 f = normalize(target - eye);
    Vec3 s = normalize(cross(f, up));
    Vec3 u = cross(s, f);
    return Mat4(s.x, s.y, s.z, -dot(s, eye), u.x, u.y, u.z, -dot(u, eye), -f.x, -f.y, -f.z, dot(f, eye), 0, 0, 0, 1);
}"""
BOX = """
function ortho(l, r, b, t, n, f) {
    return [2 / (r - l), 0, 0, 0, 0, 2 / (t - b), 0, 0, 0, 0, 2 / (n - f), 0,
            (l + r) / (l - r), (b + t) / (b - t), (n + f) / (n - f), 1];
}"""
LENS = "glm::mat4 lens = glm::perspective(glm::radians(60.0f), %s, 0.5f, 90.0f);\n"
NAMED = "glm::mat4 %s = glm::lookAt(glm::vec3(3), glm::vec3(0), glm::vec3(0, 1, 0));"
UPLOAD = 'glUniformMatrix4fv(glGetUniformLocation(id, "%s"), 1, GL_FALSE, &lens[0][0]);'
K = "def k(f, c):\n    return np.array([[f, 0, c[0]], [0, f, c[1]], [0, 0, 1]])\nK = k(800, (%s / 2, %s / 2))"
LEGACY = (
    "glMatrixMode(GL_PROJECTION);\nglLoadIdentity();\nglOrtho(0, 4, 0, 3, -1, 1);\n%sgluPerspective(60, 1.5, 1, 9);"
)
PRODUCT = "proj = np.array([[1, 0, 0, 0], [0, 2, 0, 0], [0, 0, -1.25, -2.25], [0, 0, -1, 0]])\nview = np.eye(4)\n"
AIM = "glm::vec3 eye(0, 0, 5), front(0, 0, -1);\nglm::mat4 view = glm::lookAt(eye, %s, glm::vec3(0, 1, 0));"


def perspective(style, changes=None, scale="1 / tan(fov / 2)"):
    cells = {place: cell for place, cell in (CELLS | (changes or {})).items() if cell}
    rows = [", ".join(cells.get((r, c), "1" if r == c else "0") for c in range(4)) for r in range(4)]
    if style == "numpy":
        return f"def perspective(fov, aspect, zn, zf):\n    k = {scale}\n    return np.array([[{'], ['.join(rows)}]])"
    if style == "constructor":
        return HEAD % scale + f"return Mat4({', '.join(rows)});\n}}"
    lines = "".join(f"{WRITERS[style](*place)} = {cell};\n" for place, cell in cells.items())
    return HEAD % scale + f"Mat4 m = Mat4::identity();\n{lines}return m;\n}}"


def codes(text):
    return [each.code for each in diagnose(Question(text)).findings]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("scale", ["1 / tan(fov / 2)", "1 / tan(fov * 3.14 / 360)", "tan(1.5707963 - fov / 2)"])
def test_a_correct_projection_raises_no_alarm_and_its_samples_stay_hidden(style, scale):
    for changes in (
        {},
        {(2, 2): "zf / (zf - zn)", (2, 3): "zn * zf / (zn - zf)", (3, 2): "1"},
        {(2, 2): "zn / (zf - zn)", (2, 3): "zn * zf / (zf - zn)", (1, 1): "-k"},
        {(2, 2): "-1", (2, 3): "-2 * zn"},
        {(0, 0): "k", (1, 1): "k * aspect"},
    ):
        found = diagnose(Question(perspective(style, changes, scale)))
        assert (found.verdict.status, found.findings) == ("unknown", ())
        assert "no fault shows in the formulas" in found.verdict.sentence
        assert all(each.value.data is None or np.isnan(each.value.data).any() for each in found.parts)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("changes", "scale", "code"),
    [
        ({(3, 3): None}, "1 / tan(fov / 2)", "stray-identity"),
        ({(3, 2): None}, "1 / tan(fov / 2)", "missing-w"),
        ({(2, 3): "zf * zn / (zn - zf)"}, "1 / tan(fov / 2)", "wrong-formula"),
        ({(0, 0): "k * aspect"}, "1 / tan(fov / 2)", "aspect-mismatch"),
        ({}, "1 / tan(fov)", "wrong-formula"),
        ({}, "tan(fov / 2)", "wrong-formula"),
        ({}, "1 / tan(fov / 2 * 57.3)", "degrees-as-radians"),
    ],
)
def test_a_slip_in_a_projection_is_found(style, changes, scale, code):
    assert codes(perspective(style, changes, scale)) == [code]


def test_a_start_that_is_not_shown_is_not_taken_for_the_identity():
    assert codes(perspective("rows", {(3, 3): None}).replace(" = Mat4::identity()", "")) == []


@pytest.mark.parametrize(
    ("healthy", "broken", "code"),
    [
        (LOOK_AT, LOOK_AT.replace("normalize(cross(f, up))", "cross(f, up)"), "skewed-view"),
        (LOOK_AT, LOOK_AT.replace("-dot(s, eye)", "-eye.x"), "wrong-formula"),
        (BOX, BOX.replace("(l - r)", "(r - l)"), "wrong-formula"),
        (LENS % "float(W) / H", LENS % "float(W / H)", "integer-division"),
        (LENS % "(float)W / H", LENS % "(float)(W / H)", "integer-division"),
        (LENS % "W / H", "glViewport(0, 0, W, H);\n" + LENS % "W / H", "integer-division"),
        ("glFrustum(-a, a, -1, 1, 1, 50);", "glFrustum(0, screenW, 0, screenH, 1, 50);", "extreme-fov"),
        (K % ("width", "height"), K % ("height", "width"), "centre-swapped"),
        (LENS % "1.5f" + UPLOAD % "projection", LENS % "1.5f" + UPLOAD % "invProjection", "arguments-swapped"),
        (NAMED % "view", NAMED % "projection", "arguments-swapped"),
        (LEGACY % "glLoadIdentity();\n", LEGACY % "", "projected-twice"),
        (AIM % "eye + front", AIM % "front", "direction-as-target"),
        (PRODUCT + "mvp = proj @ view", PRODUCT + "mvp = proj * view", "not-a-product"),
    ],
)
def test_a_slip_is_told_from_its_healthy_twin(healthy, broken, code):
    assert codes(healthy) == []
    assert code in codes(broken)


def test_an_eye_that_its_own_target_changes_is_cured():
    text = "Matrix4f view = new Matrix4f().lookAt(eye, eye.add(ahead), up);"
    assert codes(text) == ["degenerate-view"]
    assert cure(Question(text)).after.findings == ()


def test_an_aliased_eye_is_only_suspected_where_the_library_is_not_shown():
    found = diagnose(Question("view.lookAt(eye, eye.add(ahead), up);")).findings
    assert [(each.code, each.severity) for each in found] == [("degenerate-view", "suspicion")]


def test_a_returned_product_shows_its_model():
    body = LENS % "1.5f" + AIM % "eye + front" + "\nglm::mat4 model(1.0f);\nreturn lens * view * model;"
    assert diagnose(Question(f"glm::mat4 all() {{\n{body}\n}}")).subject.kind == "model"
