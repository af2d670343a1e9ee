import json
import subprocess
import sys

import cameras
import numpy as np
import pytest
from numpy.testing import assert_allclose

import frustumviz
from frustumviz.cli import main
from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.formats import saved

AT_ORIGIN = "--eye 0 0 0 --target 0 0 -1"


@pytest.fixture
def inspect(capsys):
    def not_strict(word):
        raise AssertionError(f"{word} is not JSON")

    def run(line, *files):
        assert main(["inspect", *map(str, files), *line.split(), "--json"]) == 0
        output = capsys.readouterr()
        assert output.err == ""
        return json.loads(output.out, parse_constant=not_strict)

    return run


@pytest.fixture
def refusal(capsys):
    def run(*arguments):
        assert main(["inspect", *arguments]) == 2
        output = capsys.readouterr()
        (line,) = output.err.splitlines()
        assert output.out == ""
        return line

    return run


@pytest.mark.parametrize(
    ("line", "option", "cause"),
    [
        ("--near 0", "--near", "greater than 0"),
        ("--near -1", "--near", "greater than 0"),
        ("--near 5 --far 5", "--far", "greater than near"),
        ("--near 5 --far 1", "--far", "greater than near"),
        ("--far -inf", "--far", "not a finite number"),
        ("--ortho -1 1 -1 1 --far inf", "--far", "finite far"),
        *((f"--fov-y {angle}", "--fov-y", "between 0 and 180") for angle in (0, 180, -30, 200)),
        *((f"{option} nan", option, "not a finite number") for option in ("--fov-y", "--near", "--far", "--aspect")),
        *((f"{option} 1 -NaN 1", option, "not a finite number") for option in ("--eye", "--up", "--point")),
        ("--near 1e999", "--near", "not a finite number"),
        ("--point 1e300 0 0", "--point", "finite"),
        ("--eye 1 2", "--eye", "expected 3"),
        ("--lens 0", "--lens", "greater than 0"),
        ("--lens -35", "--lens", "greater than 0"),
        ("--lens 35 --fov-y 40", "--lens", "not allowed"),
        ("--frustum 1 1 -1 1", "--frustum", "left and right are equal"),
        ("--ortho -1 1 2 2", "--ortho", "bottom and top are equal"),
        ("--frustum -1 1 -1 1 --aspect 2", "--aspect", "another aspect"),
        ("--aspect 0", "--aspect", "positive"),
        ("--aspect 16:0", "--aspect", "zero"),
        ("--eye 1 2 3 --target 1 2 3", "--target", "same point"),
        ("--eye 0 5 0 --target 0 0 0 --up 0 1 0", "--up", "along the view direction"),
        ("--eye 1 2 3 --target 0 0 0 --up -0.1 -0.2 -0.3", "--up", "along the view direction"),
        ("--up 0 0 0", "--up", "zero"),
        ("--resolution 0x1080", "--resolution", "1 to"),
        ("--resolution -4x3", "--resolution", "not a size"),
        ("--convention glide", "--convention", ", ".join(frustumviz.CONVENTIONS)),
        ("--scene teapot", "--scene", "railway"),
        ("--camera one", "--camera", "no camera file"),
        ("--depth-format half", "--depth-format", "unorm24"),
        ("--fov 60", "--fov", "unrecognized"),
    ],
)
def test_a_bad_option_is_named_with_its_cause(line, option, cause, refusal):
    message = refusal(*line.split())
    assert option in message
    assert cause in message


BAD_FILES = {
    # The system gives the reason in its own words.
    "cannot be read: " if sys.platform == "win32" else "no such file": None,
    "cut short": saved.dumps(new_document(), None)[:-40],
    "nested too deeply": '{"a":' * 200_000,
    "10 MB": " " * 10_000_001,
    "newer": '{"format": "frustumviz", "format_version": 99}',
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_named_with_its_cause(cause, tmp_path, refusal):
    path = tmp_path / "bad.frustum.json"
    if BAD_FILES[cause] is not None:
        path.write_text(BAD_FILES[cause])
    message = refusal(str(path))
    assert str(path) in message
    assert cause in message


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--ortho -2 2 -1 1 --near -5 --far 5", {"near": -5, "aspect": 2, "fov_y_deg": None}),
        ("--eye -1e-3 2 5", {"eye": [-0.001, 2, 5]}),
        ("--eye -.5 −2 0,5", {"eye": [-0.5, -2, 0.5]}),
        ("--aspect 16:9 --resolution 100x100", {"aspect": 16 / 9}),
        ("--resolution 1024x768", {"aspect": 4 / 3}),
        ("--convention OpenGL", {"convention": "opengl"}),
        ("--near 0.001 --far 10000", {"near": 0.001, "far": 10_000}),
        ("--far inf --reversed-z", {"far": None, "reversed_z": True}),
        ("--lens 50", {"fov_x_deg": 39.598, "fov_y_deg": 22.895}),
        ("--lens 50 --aspect 1", {"fov_x_deg": 39.598, "fov_y_deg": 39.598}),
        ("--lens 50 --resolution 500x500", {"fov_x_deg": 39.598, "fov_y_deg": 39.598}),
        ("--fov-y 60 --resolution 500x1000", {"fov_y_deg": 60.0, "aspect": 0.5}),
        ("--frustum -1 1 0 1 --near 1", {"fov_x_deg": 90.0, "fov_y_deg": 45.0}),
        ("--eye 0 5 0 --target 0 0 0", {"up": [0, 0, -1]}),
        ("--convention blender", {"up": [0, 0, 1]}),
    ],
)
def test_accepted_options(line, expected, inspect):
    fields = inspect(line)
    for key, value in expected.items():
        assert fields[key] == (pytest.approx(value, rel=2e-5) if isinstance(value, float) else value)


def test_a_point_is_followed_to_its_pixel(inspect):
    fields = inspect(f"{AT_ORIGIN} --frustum -1 3 -1 2 --near 2 --far 10 --resolution 400x300 --point 4 1 -4")
    for key, value in {"view": (4, 1, -4), "clip": (2, 0, 1, 4), "ndc": (0.5, 0, 0.25)}.items():
        assert_allclose(fields["point"][key], value, atol=1e-12)
    assert_allclose(fields["point"]["window"], (300, 150, 0.625))
    assert fields["point"]["outcode"] == "000000"


@pytest.mark.parametrize("line", [f"{AT_ORIGIN} --point 1 2 0", "--eye 1 2 3 --target 0.3 0.1 0.7 --point 1 2 3"])
def test_on_the_eye_plane_what_is_undefined_is_null(line, inspect):
    point = inspect(line)["point"]
    assert (point["clip"][3], point["ndc"], point["window"], point["depth_step"]) == (0, None, None, None)
    assert point["outcode"][4] == "1"


@pytest.mark.parametrize(("option", "step"), [("--depth-format unorm16", 1.53), ("", 0.00596)])
def test_the_depth_step_is_in_world_units(option, step, inspect):
    point = inspect(f"{AT_ORIGIN} --near 0.1 --far 1000 --point 0 0 -100 {option}")["point"]
    assert point["depth_step"] == pytest.approx(step, rel=5e-3)


@pytest.mark.parametrize("convention", frustumviz.CONVENTIONS)
def test_options_are_in_the_conventions_frame_and_matrices_are_rows(convention, inspect):
    fields = inspect(f"--convention {convention} --eye 1 2 3 --target 4 6 3 --up 0 0 1 --point 4 6 3")
    assert_allclose(np.array(fields["view"]) @ (1, 2, 3, 1), (0, 0, 0, 1), atol=1e-12)
    assert_allclose(fields["point"]["window"][:2], (960, 540))
    assert fields["point"]["clip"][3] == pytest.approx(5)


def test_a_file_gives_its_camera_and_options_override_it(inspect, tmp_path):
    path, document = tmp_path / "a.frustum.json", cameras.random_documents("unreal", "off-axis", plain=True)[0]
    saved.save(document, path)
    own = inspect("", path)
    assert own["projection"] == Pipeline(document).clip_from_view.tolist()
    x, y, z = own["eye"]
    assert inspect("--convention opengl", path)["eye"] == [y, z, -x]
    nearer = inspect("--near 0.01", path)
    assert (nearer["near"], nearer["far"], nearer["view"]) == (0.01, own["far"], own["view"])
    assert nearer["fov_y_deg"] == pytest.approx(own["fov_y_deg"])


def test_without_json_the_same_numbers_are_text(capsys):
    assert main(["inspect", *f"{AT_ORIGIN} --near 2 --far inf --point 0 0 0".split()]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert all(line in lines for line in (["far", "inf"], ["0", "0", "-1", "-4"], ["ndc", "undefined"]))


@pytest.mark.parametrize(("option", "words"), [("--help", "--depth-format"), ("--version", frustumviz.__version__)])
def test_help_and_version(option, words, capsys):
    with pytest.raises(SystemExit) as stop:
        main(["inspect", option])
    assert stop.value.code == 0
    assert words in capsys.readouterr().out


def test_the_library_inspect_and_code_load_no_qt():
    program = """
import sys, frustumviz
from frustumviz.cli import main
status = main(["inspect", "--point", "0", "0", "0"]) + main(["code", "glm"])
heavy = {"PySide6", "pyqtgraph", "OpenGL", "trimesh", "frustumviz.ui"} & set(sys.modules)
sys.exit(status or ", ".join(heavy) or 0)
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_opening_topic_has_no_companions_for_inspect_to_miss():
    from frustumviz.document.pipeline import Pipeline
    from frustumviz.document.scene_edits import new_document
    from frustumviz.topics.registry import topic_named

    document = new_document()
    assert not list(topic_named(document.view.topic).companions(Pipeline(document)))
