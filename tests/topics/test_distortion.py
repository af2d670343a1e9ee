"""What the Distortion topic and its lesson say, against OpenCV and plain trigonometry."""

import math

import cv2
import numpy as np
import pytest

from frustumviz.cli.inspect import report
from frustumviz.document import projection_edits
from frustumviz.document.lens_edits import with_distortion, with_fisheyes, with_stock_lens
from frustumviz.document.lens_effects import angles_of_view, folds_in_picture, greatest_shift, lens_kind
from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.drawing.style import LIGHT, Look
from frustumviz.formats import saved
from frustumviz.geometry.distortion import Distortion
from frustumviz.geometry.lens_models import LENS_MODELS
from frustumviz.lessons.library import built_in_lessons
from frustumviz.lessons.steps import goals_met, set_up
from frustumviz.panes.bent_frustum import section_lines
from frustumviz.panes.extent import camera_points
from frustumviz.topics.distortion import words
from frustumviz.topics.distortion.controls import MODEL, PRESETS, TERMS, with_preset
from frustumviz.topics.distortion.grid import grid_figure
from frustumviz.topics.distortion.plot import radius_figure
from frustumviz.topics.probe.trace import probe_distance
from frustumviz.topics.registry import all_controls


def at(millimetres, lens=Distortion()):  # noqa: B008
    return Pipeline(with_distortion(projection_edits.with_focal_length(new_document(), millimetres), lens))


@pytest.mark.parametrize("terms", [(-0.2, 0.03, 0.002, -0.001), (0.15, 0, 0, 0), (0.1, -0.13, 0, 0)])
def test_the_greatest_shift_is_opencvs(terms):
    pipeline = at(24, Distortion("OPENCV", terms))
    k = projection_edits.intrinsics(pipeline.document).matrix()
    pixels = np.mgrid[0:1921:8, 0:1081:8].reshape(2, -1).T.astype(float)
    rays = np.column_stack([pixels, np.ones(len(pixels))]) @ np.linalg.inv(k).T
    moved = cv2.projectPoints(rays, np.zeros(3), np.zeros(3), k, np.array(terms, float))[0][:, 0]
    assert greatest_shift(pipeline).pixels == pytest.approx(np.hypot(*(moved - pixels).T).max(), rel=2e-3)


@pytest.mark.parametrize("millimetres", [10, 35, 200])
@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_of_its_own_kind_and_does_not_fold(name, millimetres):
    pipeline = Pipeline(with_preset(at(millimetres), name))
    assert (lens_kind(pipeline), folds_in_picture(pipeline)) == (name, False)
    assert ("lens" in report(pipeline, None)) == (name != "pinhole")


@pytest.mark.parametrize("model", LENS_MODELS)
def test_every_term_has_a_slider_and_any_value_draws(model):
    start = at(12)
    start = Pipeline(MODEL.with_value(start, model))
    sliders = [each for each in TERMS if each.shown(start)]
    assert {each.label for each in sliders} >= set(LENS_MODELS[model].labels)
    documents = [each.with_value(start, value) for each in sliders[:3] for value in (*each.span(start), 1e9)]
    for pipeline in (start, *map(Pipeline, documents)):
        said = [each(pipeline) for each in (words.effect, words.shift, words.angles, words.fold)]
        assert "nan" not in " ".join(said)
        for figure in (grid_figure, radius_figure):
            assert all(np.isfinite(rows).all() for rows in figure(pipeline, (500, 300), Look(LIGHT)).lines.values())


def test_only_the_shortest_lenses_are_fisheyes():
    document = with_fisheyes(new_document(), fisheyes=True)
    for millimetres, half in ((10, 18 / 10), (20, math.atan(18 / 20)), (15, 18 / 15)):
        document = with_stock_lens(document, millimetres)
        assert angles_of_view(Pipeline(document))[0] == pytest.approx(math.degrees(2 * half))
    assert not Pipeline(with_fisheyes(document, fisheyes=False)).distortion.bends


@pytest.mark.parametrize(
    ("number", "short_of", "past"),
    # The peak of r (1 + k r²) is at 2 / sqrt(-27 k), and the corner of a 24 mm lens at a radius of 0.8605.
    [(3, -0.199, -0.201), (5, 11.47, 11.45)],
)
def test_the_lessons_goals_are_met_where_its_words_say(number, short_of, past):
    document = saved.load(list(built_in_lessons())[12])
    step = document.lesson.steps[number - 1]
    pipeline, control = set_up(step, Pipeline(document))[0], all_controls()[step.highlight]
    assert [goals_met(step, Pipeline(control.with_value(pipeline, each))) for each in (short_of, past)] == [False, True]


def test_a_pole_is_not_called_a_fold_nor_a_pinhole_a_fisheye():
    pinhole = at(8, Distortion("OMNI", (0, 0, 0, 0, 0)))
    assert words.fold(pinhole).startswith("The radius grows without bound towards 90.0°")
    assert "stays finite" not in words.effect(pinhole)
    assert not [each for each in radius_figure(pinhole, (600, 300), Look()).labels if "folds" in each.text]
    # The unified model's radius is greatest where cos θ = -1 / xi.
    assert "folds back 120.0°" in words.fold(at(8, Distortion("OMNI", (2, 0, 0, 0, 0))))
    chosen = Pipeline(MODEL.with_value(at(8), "OMNI"))
    assert "stays finite" in words.effect(chosen)
    assert chosen.distortion.radius(math.pi / 2) == pytest.approx(1)


def test_a_fisheyes_depths_are_distances_from_its_eye():
    pipeline = at(8, Distortion("FISHEYE"))
    eye = pipeline.document.pose.eye
    assert probe_distance(pipeline) == pytest.approx(math.dist(pipeline.probe_world[:3], eye))
    assert np.linalg.norm(section_lines(pipeline.sight, 4.0)[..., :3] - eye, axis=-1) == pytest.approx(4)


def test_the_world_makes_room_for_a_fisheyes_dome_and_not_for_the_corners_of_p():
    pipeline = at(0.4, Distortion("FISHEYE"))
    pose = pipeline.document.pose
    assert np.linalg.norm(camera_points(pipeline) - pose.eye, axis=1).max() < 2.01 * pose.distance
