"""A wheel holds everything that the checkout runs on, under one top-level name."""

import compileall
import configparser
import pkgutil
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
from capturing import made, write_colmap, write_nerf
from PIL import Image

from frustumviz import cli

ROOT = Path(__file__).parent.parent
INSTALLED_AS = {"frustumviz": "frustumviz", **{name: f"frustumviz/{name}" for name in ("ui", "resources", "docs")}}


def source_files():
    """Each by its name in a wheel."""
    return {
        f"{prefix}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, prefix in INSTALLED_AS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    # Built in a copy, since setuptools reuses whatever an earlier build left in the checkout.
    copy = tmp_path_factory.mktemp("source")
    for folder in INSTALLED_AS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for path in (ROOT / "pyproject.toml", ROOT / "setup.py", ROOT / "README.md", *ROOT.glob("LICEN[CS]E*")):
        shutil.copy(path, copy)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    result = subprocess.run([sys.executable, "-c", build], cwd=copy, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    with zipfile.ZipFile(next(copy.glob("dist/*.whl"))) as archive:
        yield archive


def test_the_wheel_holds_every_module_shader_icon_lesson_and_page_and_nothing_else(wheel):
    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == source_files()
    assert "frustumviz/resources/shaders/scene.frag" in wheel.namelist()


def test_the_wheel_has_every_lesson_and_plays_one(wheel, tmp_path):
    wheel.extractall(tmp_path)
    program = (
        "import sys, pytest, frustumviz.lessons.library as lessons; print(*lessons.built_in_lessons(), sep='\\n'); "
        "sys.exit(pytest.main(sys.argv[1:]))"
    )
    tests = (
        f"{ROOT / 'tests/ui/test_lessons.py'}::test_a_lesson_plays_to_its_end_and_gives_the_work_back[01-far-things]"
    )
    command = [sys.executable, "-c", program, tests, "-p", "no:cacheprovider"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout
    sources = sorted(ROOT.glob("resources/lessons/*.json"))
    found = [Path(line).resolve() for line in result.stdout.splitlines()[: len(sources)]]
    assert all(path.is_relative_to(tmp_path.resolve()) for path in found)
    assert [path.read_bytes() for path in found] == [path.read_bytes() for path in sources]
    assert "1 passed" in result.stdout


def test_the_wheel_runs_away_from_the_checkout(wheel, tmp_path):
    wheel.extractall(tmp_path)
    program = "import sys, frustumviz.cli as cli; print(cli.__file__); sys.exit(cli.main(['inspect', '--json']))"
    result = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert Path(result.stdout.splitlines()[0]).resolve().is_relative_to(tmp_path.resolve())


# Each with its arguments, its exit status, what it prints, and the picture that it makes.
EXAMPLES = [
    ("black_screen.py", 0, "behind the camera.*\nNo fault found", "black-screen.png"),
    ("convert_capture.py scan out", 0, "Wrote 16 cameras.* 16 photos", "converted.png"),
    ("follow_game.py", 0, "", None),
    ("guard_loader.py right/transforms.json", 0, "The poses are right", None),
    ("guard_loader.py wrong/transforms.json", 1, "axes are OpenCV's", "faulty-cameras.png"),
    ("paper_figure.py", 0, "", "cameras.png"),
]


def test_every_example_is_run():
    assert {each[0].split()[0] for each in EXAMPLES} == {path.name for path in ROOT.glob("examples/*.py")}


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """The Python of an environment that has the wheel and our dependencies, and knows nothing of the checkout."""
    folder = tmp_path_factory.mktemp("environment")
    pytest.importorskip("venv", reason="needs a Python that has venv").create(folder)
    python = folder / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    wheel.extractall(packages)
    # As pip does.
    assert compileall.compile_dir(packages, quiet=1)
    # A folder that is named so is searched, but its own .pth files, which lead to the checkout, are not read.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return python


@pytest.mark.parametrize(("command", "status", "words", "picture"), EXAMPLES)
def test_an_example_runs_from_the_wheel(installed, command, status, words, picture, tmp_path):
    name, *arguments = command.split()
    if arguments:
        write_colmap(tmp_path / "scan", made("orbit"))
        write_nerf(tmp_path / "right", made("orbit"))
        write_nerf(tmp_path / "wrong", made("orbit"), "axes")
    shutil.copy(ROOT / "examples" / name, tmp_path)
    result = subprocess.run([installed, name, *arguments], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == status, result.stderr
    assert status or not result.stderr
    assert re.search(words, result.stdout), result.stdout
    if picture is not None:
        with Image.open(tmp_path / picture) as image:
            assert len(image.getcolors(1 << 24)) > 200


def test_a_shortcut_has_a_command_that_opens_no_console(wheel):
    entries = configparser.ConfigParser()
    entries.read_string(
        wheel.read(next(name for name in wheel.namelist() if name.endswith("entry_points.txt"))).decode()
    )
    assert list(entries["console_scripts"]) == ["frustumviz"]
    assert pkgutil.resolve_name(entries["gui_scripts"]["frustumviz-gui"]) is cli.from_desktop
