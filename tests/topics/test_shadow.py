"""Cascades, against the volumes that the matrices themselves bound."""

import json
import math

import numpy as np
import pytest
from cameras import random_documents
from extremes import NAMES, edited, extreme
from pyglm import glm

from frustumviz.cli import main
from frustumviz.document.checks import checked
from frustumviz.document.model import Pasted
from frustumviz.document.pipeline import Pipeline, cells_of
from frustumviz.document.scene_edits import new_document
from frustumviz.drawing.style import Look
from frustumviz.errors import InputError
from frustumviz.geometry.cascades import split_distances
from frustumviz.geometry.conventions import BY_NAME
from frustumviz.geometry.distortion import Distortion
from frustumviz.geometry.transforms import homogeneous, moved
from frustumviz.topics.shadow.cascades import cascades, fit_of
from frustumviz.topics.shadow.figures import WORLD
from frustumviz.topics.shadow.words import stand_ins


def in_box(companion, points):
    """From -1 to 1 each way, by the convention's own clip volume."""
    pipeline = companion.pipeline
    return moved(pipeline.volume.opengl_from_clip() @ pipeline.clip_from_world, points)


def slice_corners(pipeline, start, end):
    """By unprojecting the picture's corners."""
    undo, corners = np.linalg.inv(pipeline.clip_from_world), []
    for distance in (start, end):
        clip = pipeline.clip_from_view @ (0, 0, pipeline.convention.forward * distance, 1)
        corners += [undo @ (x, y, clip[2] / clip[3], 1) for x in (-1, 1) for y in (-1, 1)]
    return np.array(corners)[:, :3] / np.array(corners)[:, 3:]


def test_the_splits_are_the_published_ones():
    assert split_distances(0.1, 100, 4, 0.5) == pytest.approx([0.1, 12.819, 26.606, 46.404, 100], abs=5e-4)
    assert split_distances(1, 1000, 3, 1) == pytest.approx([1, 10, 100, 1000])
    assert split_distances(-3, 3, 2, 0.5) == pytest.approx([-3, 0, 3])


@pytest.mark.parametrize("pasted", [False, True])
@pytest.mark.parametrize("convention", BY_NAME)
def test_every_slice_just_fits_its_cascade(convention, pasted):
    rng = np.random.default_rng(3)
    for number, document in enumerate(random_documents(convention, count=12)):
        light = {"shadow.azimuth_deg": rng.uniform(-180, 180), "shadow.elevation_deg": rng.choice([90, 0, -20, 37.5])}
        pipeline = Pipeline(edited(document, light | {"shadow.cascades": number % 4 + 1}))
        if pasted:
            matrices = Pasted(projection=cells_of(pipeline.clip_from_view), view=cells_of(pipeline.view_from_world))
            pipeline = Pipeline(edited(pipeline.document, {"pasted": matrices}))
        ends = fit_of(pipeline).slices.ends
        assert ends[0] == pytest.approx(document.projection.near)
        assert document.projection.infinite_far or ends[-1] == pytest.approx(document.projection.far)
        assert len(cascades(pipeline)) == number % 4 + 1
        for index, cascade in enumerate(cascades(pipeline)):
            inside = in_box(cascade, slice_corners(pipeline, *ends[index : index + 2]))
            assert np.abs(inside).max() <= 1
            assert np.ptp(inside[:, :2], axis=0) == pytest.approx([2, 2], abs=1e-4)


@pytest.mark.parametrize("lens", [Distortion("OPENCV", (-0.2, 0.05, 0, 0)), Distortion("FISHEYE")])
def test_all_that_a_bent_lens_sees_is_in_its_cascade(lens):
    changes = {"projection.distortion": lens, "projection.shape.fov_deg": 90.0}
    pipeline = Pipeline(checked(edited(new_document("avenue", "unreal"), changes)))
    points = pipeline.document.pose.eye + np.random.default_rng(1).uniform(-45, 45, (200_000, 3))
    points = points[pipeline.sees(homogeneous(points))]
    depths = pipeline.sight.depths(pipeline.sight.in_lens(homogeneous(points)))
    chosen = np.searchsorted(fit_of(pipeline).slices.ends, depths) - 1
    for index, cascade in enumerate(cascades(pipeline)):
        assert np.abs(in_box(cascade, points[chosen == index])).max() <= 1


@pytest.mark.parametrize("convention", ["opengl", "unreal", "opencv"])
@pytest.mark.parametrize("scene", ["avenue", "towers", "railway"])
def test_nothing_over_a_box_is_cut_by_its_near_plane(scene, convention):
    for azimuth, elevation in ((-110, 42), (170, 8), (60, 80), (0, 90)):
        light = {"shadow.azimuth_deg": azimuth, "shadow.elevation_deg": elevation, "shadow.cascades": 4}
        pipeline = Pipeline(edited(new_document(scene, convention), light))
        placed = zip(pipeline.scene.objects, pipeline.arrangement.world_from_mesh, strict=True)
        vertices = np.concatenate([moved(matrix, each.mesh.vertices) for each, matrix in placed])
        for cascade in cascades(pipeline):
            seen = in_box(cascade, vertices)
            assert seen[(np.abs(seen[:, :2]) <= 1).all(axis=1), 2].min(initial=0) >= -1


@pytest.mark.parametrize("name", NAMES)
def test_any_camera_has_sound_cascades(name):
    for cascade in cascades(Pipeline(extreme(name))):
        assert np.isfinite(cascade.pipeline.clip_from_world).all()
        assert abs(np.linalg.det(cascade.pipeline.view_from_world)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"projection.infinite_far": True}, "shadows stop at 26"),
        ({"projection.near_plane": (0.0, -1.0, 0.0, 1.0)}, "tilts far, so shadows stop at 26"),
        ({"shadow.elevation_deg": 90.0}, "along up"),
        ({"shadow.azimuth_deg": 0.0, "shadow.elevation_deg": math.degrees(math.atan2(2.3, 9))}, "line of sight"),
        ({"pasted": Pasted(projection=(0.0,) * 16)}, "bound no frustum"),
    ],
)
def test_a_stand_in_has_its_reason(changes, words):
    assert stand_ins(Pipeline(new_document("avenue"))) == ""
    assert words in stand_ins(Pipeline(edited(new_document("avenue"), changes)))


@pytest.mark.parametrize("changes", [{"cascades": 5}, {"size": 4096}, {"bias": -1.0}, {"azimuth_deg": math.nan}])
def test_impossible_settings_are_refused(changes):
    with pytest.raises(InputError, match="must be from"):
        checked(edited(new_document(), {f"shadow.{key}": value for key, value in changes.items()}))


@pytest.mark.parametrize(("convention", "ortho"), [("opengl", glm.orthoRH_NO), ("direct3d", glm.orthoLH_ZO)])
def test_inspect_gives_the_boxes_in_the_convention(capsys, convention, ortho):
    assert main(["inspect", "--cascades", "4", "--far", "inf", "--convention", convention, "--json"]) == 0
    printed = capsys.readouterr()
    companions = json.loads(printed.out)["companions"]
    assert [each["name"] for each in companions] == [f"cascade {number}" for number in (1, 2, 3, 4)]
    assert "shadows stop at" in printed.err
    boxes = fit_of(Pipeline(edited(new_document(convention=convention), {"shadow.cascades": 4}))).boxes
    for each, (low, high) in zip(companions, boxes, strict=True):
        x, y, depth = (high - low) / (2, 2, 1)
        assert each["projection"] == pytest.approx(np.array(ortho(-x, x, -y, y, 0, depth)), abs=1e-6)


@pytest.mark.parametrize("count", ["0", "5", "2.5", "two"])
def test_inspect_refuses_other_counts(capsys, count):
    assert main(["inspect", "--cascades", count]) == 2
    assert "--cascades" in capsys.readouterr().err


@pytest.mark.parametrize("scene", ["opening", "avenue"])
@pytest.mark.parametrize("size", [(532.0, 597.0), (400.0, 700.0), (1065.0, 597.0)])
def test_the_camera_stands_clear_of_the_world_panes_edges(scene, size):
    drawing = WORLD.figure(Pipeline(new_document(scene)), size, Look(live=True))
    places = {each.text: np.array(each.at) for each in drawing.labels}
    for name, margin in (("eye", 45), ("light", 15), ("cascade 3", 10)):
        assert min(*places[name], *(size - places[name])) > margin, name
