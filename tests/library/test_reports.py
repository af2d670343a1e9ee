"""`diagnose` and `check` find planted faults, and say what the command line says."""

import json
from html import escape

import numpy as np
import pytest
from capturing import made, write_colmap
from pyglm import glm

import frustumviz as fv
from frustumviz.cli import main

PROJECTION = glm.perspective(glm.radians(60), 1.5, 0.5, 30)
VIEW = glm.lookAt(glm.vec3(3, 2, 5), glm.vec3(0), glm.vec3(0, 1, 0))
SOUND = {
    "projection": PROJECTION,
    "view": VIEW,
    "points": [(0, 0, 0)],
    "resolution": (600, 400),
    "convention": "opengl",
}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, None),
        ({"view": glm.mat4x3(VIEW)}, None),
        ({"points": [(0, 0, 100)], "model": glm.translate(glm.vec3(0, 0, -100))}, None),
        ({"model": glm.translate(glm.vec3(0, 0, 100))}, "behind-camera"),
        ({"projection": glm.transpose(PROJECTION)}, "transposed"),
        ({"view": glm.transpose(VIEW)}, "transposed"),
        ({"view": glm.inverse(VIEW)}, "pose-inverted"),
        ({"view": np.full((4, 4), np.nan)}, "not-finite"),
        ({"model": np.full((4, 4), np.inf)}, "not-finite"),
    ],
)
def test_matrices_are_judged_as_given(changes, code):
    report = fv.diagnose(**SOUND | changes)
    assert report.status == ("sound" if code is None else "fault")
    assert code in [each.code for each in report.findings] or not (code or report.findings)


BOX = glm.ortho(-3, 3, -2, 2, 0.5, 30)


@pytest.mark.parametrize("view", [VIEW, glm.translate(glm.vec3(0, 0, -5))])
@pytest.mark.parametrize(
    ("projection", "status"),
    [
        (PROJECTION, "fault"),
        (glm.infinitePerspective(1, 1.5, 0.5), "fault"),
        (glm.frustumLH_ZO(-1, 2, -1, 1, 1, 9), "fault"),
        (BOX, "suspect"),
    ],
)
def test_a_swapped_projection_and_view_are_named_as_such(projection, view, status):
    report = fv.diagnose(projection=view, view=projection)
    assert (report.status, [each.code for each in report.findings]) == (status, ["arguments-swapped"])
    assert report.sentence.startswith("The projection and the view")


@pytest.mark.parametrize(
    ("projection", "view"),
    [
        (PROJECTION, PROJECTION),
        (VIEW, VIEW),
        (BOX, VIEW),
        (glm.mat4(), BOX),
        (glm.mat4(), PROJECTION * VIEW),
        (glm.ortho(0, 2, 0, 2, -1, 1), glm.scale(glm.vec3(0.3, 0.5, 1))),
    ],
)
def test_no_swap_is_claimed_unless_each_matrix_has_the_others_form(projection, view):
    assert "arguments-swapped" not in [each.code for each in fv.diagnose(projection=projection, view=view).findings]


def test_a_batch_is_as_bad_as_its_worst_camera():
    report = fv.diagnose(**SOUND | {"view": [VIEW, VIEW, glm.inverse(VIEW)]})
    assert (report.status, report.sentence[:9], {each.cameras for each in report.findings}) == (
        "fault",
        "Camera 2:",
        {(2,)},
    )
    corrected = next(each.corrected for each in report.findings if each.corrected is not None)
    assert corrected == pytest.approx(np.transpose(VIEW.to_list()), abs=1e-5)


def test_a_text_gets_the_command_lines_verdict_and_shows_it_in_a_notebook(tmp_path, capsys):
    text = "glm::mat4 projection = glm::perspective(glm::radians(45.0f), 1.5f, 0.0f, 100.0f);"
    (tmp_path / "code").write_text(text)
    main(["decode", str(tmp_path / "code"), "--json"])
    report = fv.diagnose(text)
    assert json.loads(capsys.readouterr().out)["verdict"] == {"status": "fault", "sentence": str(report)}
    assert escape(report.sentence) in report._repr_html_()
    assert "<b>a&lt;b" in type(report)("fault", "a<b", ())._repr_html_()
    with pytest.raises(TypeError, match="status"):
        bool(report)


@pytest.mark.parametrize(
    "call",
    [
        fv.diagnose,
        lambda: fv.diagnose(PROJECTION),
        lambda: fv.diagnose("1 2", view=VIEW),
        lambda: fv.diagnose(projection=np.eye(3)),
        lambda: fv.diagnose(projection=np.empty((0, 4, 4))),
        lambda: fv.diagnose(projection=PROJECTION, points=[(0, np.nan, 0)]),
        lambda: fv.check([]),
        lambda: fv.check(np.eye(4)),
        lambda: fv.check(""),
        lambda: fv.load("no such file.json"),
    ],
)
def test_what_cannot_be_judged_is_refused(call):
    with pytest.raises(fv.InputError):
        call()


def test_a_loaders_cameras_are_proved_by_photos_and_faulted_by_points(tmp_path):
    capture = made("orbit")
    fx, fy, cx, cy = capture.parameters
    lens = {"K": [[fx, 0, cx], [0, fy, cy], [0, 0, 1]], "size": capture.size}
    photos = {"name": capture.names, "photos": write_colmap(tmp_path, capture) / "images"}
    assert fv.check(fv.Camera(**lens, **photos, world_from_camera=capture.poses, axes="opencv")).status == "sound"
    report = fv.check(fv.Camera(**lens, **photos, camera_from_world=capture.poses, axes="opencv"))
    assert (report.status, report.sentence[:41]) == ("fault", "`camera_from_world` holds camera-to-world")
    for axes, status in (("opencv", "unknown"), ("opengl", "fault")):
        separate = [fv.Camera(**lens, world_from_camera=pose, axes=axes) for pose in capture.poses]
        with pytest.warns(UserWarning, match="1 point left out"):
            assert fv.check(separate, points=[*capture.points, (np.nan, 0, 0)]).status == status


def test_a_file_gets_the_command_lines_verdict_and_can_be_repaired(tmp_path, capsys):
    path = write_colmap(tmp_path / "in", made("orbit", photos=False), "inverted", photos=False)
    main(["check", str(path), "--json"])
    verdict = json.loads(capsys.readouterr().out)["verdict"]
    assert verdict == {"status": "fault", "sentence": str(fv.check(path))}
    assert fv.check(fv.load(path)) == fv.check(path)
    assert fv.save(path, tmp_path / "out", to="colmap", repair=True).startswith("Repaired: ")
    assert fv.load(tmp_path / "out").world_from_camera == pytest.approx(made("orbit", photos=False).poses, abs=1e-6)


@pytest.mark.parametrize(
    ("k", "size", "words"),
    [
        ([[0.8, 0, 0.5], [0, 1.07, 0.5], [0, 0, 1]], (640, 480), "not in pixels"),
        ([[517, 0, 319], [0, 517, 255], [0, 0, 1]], (480, 640), "width and height are swapped"),
        ([[517, 0, 319], [0, 517, 255], [0, 0, 1]], (640, 480), None),
    ],
)
def test_a_loaders_usual_slips_with_k_show_without_photos(k, size, words):
    views = [fv.look_at(eye=(4 * np.cos(a), 4 * np.sin(a), 2), target=(0, 0, 0), up=(0, 0, 1)) for a in range(6)]
    report = fv.check(fv.Camera(K=k, size=size, camera_from_world=views, axes="opengl"))
    assert report.status == "unknown"
    assert words in report.sentence if words else not report.findings
