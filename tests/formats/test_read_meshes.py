"""A mesh keeps its coordinates, and the camera is fitted to it."""

import json

import numpy as np
import pytest
import trimesh
from pyglm import glm
from reading import (
    ALL_FILES,
    FACES,
    OBJ,
    PLAIN,
    VERTICES,
    binary_ply,
    lines,
    opened,
    pixels,
    ply_header,
    says,
    triangles,
    write,
)

import frustumviz
from frustumviz.cli import main
from frustumviz.document.scene_edits import new_document
from frustumviz.formats import files, pieces
from frustumviz.formats.opening import open_path

POINTS = lines("v ", VERTICES)


@pytest.mark.parametrize("kind", ["obj", "stl", "ply", "gltf", "binary-stl", "binary-ply", "glb"])
def test_a_mesh_keeps_its_coordinates_and_winding(kind, tmp_path):
    result = opened(tmp_path, ALL_FILES[kind])
    assert np.array_equal(triangles(result), VERTICES[FACES])
    assert np.array_equal(result.pipeline.arrangement.world_from_mesh, [np.eye(4)])
    assert not result.whole_document


@pytest.mark.parametrize("characters", [1, 7, 100])
@pytest.mark.parametrize("kind", ["obj", "stl_ascii", "ply"])
def test_a_text_gives_the_same_mesh_wherever_it_is_cut_into_pieces(kind, characters, tmp_path, monkeypatch):
    monkeypatch.setattr(pieces, "_CHARACTERS", characters)
    monkeypatch.setattr(pieces, "_LINES", characters)
    monkeypatch.setattr(files, "_BLOCK_BYTES", characters)
    mesh, path = trimesh.creation.icosphere(1), tmp_path / f"a.{kind[:3]}"
    mesh.export(path, file_type=kind, **({"encoding": "ascii"} if kind == "ply" else {}))
    assert np.allclose(triangles(open_path(path, PLAIN)), mesh.triangles, atol=1e-6)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_long_stl_keeps_its_solids_apart_and_names_its_bad_line(ending, tmp_path):
    mesh, path = trimesh.creation.icosphere(2), tmp_path / "a.stl"
    solid = mesh.export(file_type="stl_ascii").strip().split("\n")[1:]
    rows = ["solid würfel", *solid, "solid second", *solid]
    bad = max(index for index, row in enumerate(rows) if row.startswith("vertex"))
    rows[bad] = "vertex 1 2"
    assert path.write_bytes(ending.join(rows).encode()) > 2 * files._BLOCK_BYTES
    result = open_path(path, PLAIN)
    assert [each.name for each in result.pipeline.scene.objects] == ["würfel", "second"]
    assert np.allclose(triangles(result), np.concatenate([mesh.triangles, mesh.triangles[:-1]]), atol=1e-6)
    assert result.notes[0].startswith(f"1 face is left out: line {bad + 1}: a vertex needs three numbers")


@pytest.mark.parametrize("suffix", ["obj", "stl", "ply", "glb"])
def test_a_mesh_that_trimesh_wrote_lands_on_pyglms_pixels(suffix, tmp_path):
    mesh = trimesh.creation.icosphere(2).apply_translation((50, -20, 7))
    mesh.export(tmp_path / f"a.{suffix}")
    result = open_path(tmp_path / f"a.{suffix}", PLAIN)
    pose, frustum = result.pipeline.document.pose, result.pipeline.frustum
    view, projection = glm.lookAt(pose.eye, pose.target, pose.up), glm.frustum(*frustum[:6])
    corners = mesh.triangles.reshape(-1, 3)
    expected = [glm.project(glm.vec3(each), view, projection, glm.vec4(0, 0, 1920, 1080)).xy for each in corners]
    assert np.abs(pixels(result.pipeline, triangles(result).reshape(-1, 3)) - expected).max() < 0.05
    assert result.notes == ()


@pytest.mark.parametrize("convention", frustumviz.CONVENTIONS)
@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_a_mesh_is_read_in_the_present_convention_and_fills_the_fitted_camera(convention, scale, tmp_path):
    path = write(tmp_path, {"a.obj": lines("v ", scale * VERTICES) + lines("f ", FACES + 1)})
    pipeline = open_path(path, new_document(convention=convention)).pipeline
    assert pipeline.document.convention == convention
    assert np.array_equal(pipeline.arrangement.world_from_mesh, [np.eye(4)])
    assert (np.insert(scale * VERTICES, 3, 1, axis=1) @ pipeline.unit_planes.T > 0).all()
    assert np.ptp(pixels(pipeline, scale * VERTICES), axis=0).max() > 300


def test_options_that_give_a_camera_are_not_fitted_away(tmp_path, capsys):
    path = write(tmp_path, ALL_FILES["ply"])
    assert main(["inspect", str(path), "--eye", "100", "20", "9", "--near", "2", "--json"]) == 0
    fields = json.loads(capsys.readouterr().out)
    assert (fields["eye"], fields["near"]) == ([100, 20, 9], 2)
    assert 16 < fields["far"] < 20


OBJS = {
    "texture and normal numbers": (POINTS + "vt 0 0\nvn 0 0 1\nf 1/1/1 2//1 3/1\n", [[0, 1, 2]]),
    "a quad beside a triangle": (POINTS + "f 1 2 3 4\nf 2 3 4\n", [[0, 1, 2], [0, 2, 3], [1, 2, 3]]),
    "counting back": (lines("v ", VERTICES[:3]) + "f -3 -2 -1\nv 100 20 -5.75\nf -3 -2 -1\n", [[0, 1, 2], [1, 2, 3]]),
    "tabs, comments and a continued line": (POINTS.replace(" ", "\t") + "  f 1 2 \\\n 4 # last", [[0, 1, 3]]),
}


def cycles(corners):
    """Triangles in a form that depends on their winding, and not on their order or first corner."""
    return sorted(min(np.roll(each, shift, axis=0).tolist() for shift in range(3)) for each in corners)


@pytest.mark.parametrize("form", OBJS)
def test_forms_of_obj(form, tmp_path):
    text, faces = OBJS[form]
    assert cycles(triangles(opened(tmp_path, {"a.obj": text}))) == cycles(VERTICES[faces])


def test_obj_objects_have_names_and_colours_and_textures_are_mentioned(tmp_path):
    library = "newmtl red\nKd 1 0 0\nmap_Kd red.png\nnewmtl blue\nKd 0 0 1\n"
    result = opened(tmp_path, {"a.obj": OBJ + "o lid\nusemtl blue\nf 1 2 3\nl 1 2\n", "part.mtl": library})
    assert {each.name: each.colour for each in result.pipeline.scene.objects} == {
        "pièce": (255, 0, 0),
        "lid": (0, 0, 255),
    }
    assert says(result, "Textures") and says(result, "Lines")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("polygons", [[[0, 1, 2, 3]], [[1, 2, 3], [0, 1, 2, 3]]], ids=["quads", "mixed"])
def test_binary_ply_polygons_in_either_byte_order(order, polygons, tmp_path):
    expected = [[1, 2, 3]] * (len(polygons) - 1) + [[0, 1, 2], [0, 2, 3]]
    assert np.array_equal(triangles(opened(tmp_path, {"a.ply": binary_ply(polygons, order)})), VERTICES[expected])


@pytest.mark.parametrize("encoding", ["ascii", "binary"])
def test_a_ply_point_cloud_keeps_its_points_and_colours(encoding, tmp_path):
    colours = np.arange(16, dtype=np.uint8).reshape(4, 4)
    trimesh.PointCloud(VERTICES, colours).export(tmp_path / "a.ply", encoding=encoding)
    (cloud,) = (each.mesh for each in open_path(tmp_path / "a.ply", PLAIN).pipeline.scene.objects)
    assert (cloud.vertices.tolist(), cloud.colours.tolist()) == (VERTICES.tolist(), colours[:, :3].tolist())
    assert len(cloud.faces) == 0


def test_unreadable_stl_normals_are_passed_over_quietly(tmp_path, caplog):
    text = ALL_FILES["stl"]["part.stl"].replace("normal 0 0 0", "normal 1.#QNAN -nan(ind) 0")
    assert np.array_equal(triangles(opened(tmp_path, {"a.stl": text})), VERTICES[FACES])
    assert caplog.text == ""


def test_a_vertex_that_is_not_finite_is_left_out_with_its_faces(tmp_path):
    text = ply_header("ascii") + "nan 0 0\n" + lines("", VERTICES[1:]) + lines("3 ", FACES)
    result = opened(tmp_path, {"a.ply": text})
    assert np.array_equal(triangles(result), VERTICES[FACES[3:]])
    assert says(result, "1 vertex not finite")
