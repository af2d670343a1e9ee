"""Concave faces keep their shape, and one bad face, row or camera does not take the rest with it."""

import base64
import struct

import cv2
import numpy as np
import pytest
from pyglm import glm
from reading import (
    FACES,
    GLTF_DATA,
    OBJ,
    TEXT_FILES,
    VERTICES,
    binary_ply,
    gltf,
    lines,
    opened,
    ply_header,
    refusal,
    says,
    triangles,
)

RNG = np.random.default_rng(5)


def star(corners):
    angles = (np.arange(corners) + RNG.uniform(0, 0.9, corners)) * 2 * np.pi / corners
    return np.column_stack([np.cos(angles), np.sin(angles)]) * RNG.uniform(0.2, 2, (corners, 1))


KEYHOLE = [(0, 0), (3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)]
DART = [(0, 0), (2, 1), (4, 0), (2, 3)]
OUTLINES = [
    KEYHOLE,
    DART,
    DART[1:] + DART[:1],
    DART[::-1],
    star(3),
    *(star(5 + n // 2)[:: (-1) ** n] for n in range(12)),
]


@pytest.mark.parametrize("kind", ["obj", "ply"])
def test_a_face_keeps_its_area_and_its_side_in_any_plane(kind, tmp_path):
    planes = [np.linalg.qr(RNG.normal(size=(3, 3)))[0][:2] for _ in OUTLINES]
    vertices = np.concatenate([outline @ plane for outline, plane in zip(OUTLINES, planes, strict=True)])
    sizes = np.array(list(map(len, OUTLINES)))
    faces = np.split(np.arange(len(vertices)), np.cumsum(sizes)[:-1])
    text = lines("v ", vertices) + lines("f ", [face + 1 for face in faces])
    if kind == "ply":
        rows = [(len(face), *face) for face in faces]
        text = ply_header("ascii", len(vertices), len(faces)) + lines("", vertices) + lines("", rows)
    pieces = np.split(triangles(opened(tmp_path, {f"a.{kind}": text})), np.cumsum(sizes - 2)[:-1])
    for outline, plane, piece in zip(OUTLINES, planes, pieces, strict=True):
        areas = np.cross(piece[:, 1] - piece[:, 0], piece[:, 2] - piece[:, 0]) @ np.cross(*plane) / 2
        expected = cv2.contourArea(np.array(outline, np.float32), oriented=True)
        assert (areas.sum(), np.abs(areas).sum()) == pytest.approx((expected, abs(expected)), abs=1e-3)


def embedded(data):
    return "data:application/octet-stream;base64," + base64.b64encode(data).decode()


STL = TEXT_FILES["stl"]["part.stl"]
LAST_VERTEX = STL.rindex("vertex")
TEXT_PLY = ply_header("ascii") + lines("", VERTICES) + lines("3 ", FACES[:3])
THREE_FACES = OBJ[: OBJ.rindex("f ")].replace("mtllib part.mtl", "")
ONE_BAD = {
    "line 11: a face needs three": ("a.obj", THREE_FACES + "f 1 2\n"),
    "line 11: a face uses vertex 9": ("a.obj", THREE_FACES + "f 1/1 2/1 3/1 9/1\n"),
    "line 11: a face counts back": ("a.obj", THREE_FACES + "f -1 -2 -5\n"),
    "line 11: a vertex needs": ("a.obj", THREE_FACES + "v 1.#QNAN 0 0\nf 1 2 5\n"),
    "line 17: the numbers do not match": ("a.ply", TEXT_PLY + "3 0 1\n"),
    "line 17: expected numbers": ("a.ply", TEXT_PLY + "3 0 1 x\n"),
    "fewer than three corners": ("a.ply", TEXT_PLY + "2 0 1\n"),
    "uses vertex 7": ("a.ply", binary_ply([FACES[0], [0, 1, 7], *FACES[1:3]])),
    "line 27: a vertex needs": ("a.stl", STL[:LAST_VERTEX] + STL[LAST_VERTEX:].replace("vertex", "vertex x")),
    "line 23: a facet needs": ("a.stl", STL[:LAST_VERTEX] + "endloop\nendfacet\nendsolid"),
    "uses vertex 99": ("a.gltf", gltf(embedded(GLTF_DATA[:-2] + struct.pack("<H", 99)))),
}


@pytest.mark.parametrize("cause", ONE_BAD)
def test_one_bad_face_is_left_out(cause, tmp_path):
    result = opened(tmp_path, dict([ONE_BAD[cause]]))
    assert np.array_equal(triangles(result), VERTICES[FACES[:3]])
    assert says(result, cause) and says(result, " is left out")


def test_a_bad_ply_vertex_keeps_its_place_and_many_are_refused(tmp_path):
    rows = lines("", VERTICES).splitlines(keepends=True)
    text = ply_header("ascii") + "1 2\n" + "".join(rows[1:]) + lines("3 ", FACES)
    assert np.array_equal(triangles(opened(tmp_path, {"a.ply": text})), VERTICES[FACES[3:]])
    assert "line 10" in refusal(tmp_path, {"a.ply": text.replace("102.5", "102,5")})


def test_obj_colours_of_some_vertices_greys_and_points_beside_faces(tmp_path):
    text = "mtllib SOOT.mtl\nusemtl a\nv 0 0 0 1 0 0\nv 1 0 0\nv 0 1 0\nv 5 5 5\nv 6 6 6\nf 1 2 3\np -2\n"
    face, point = opened(tmp_path, {"a.obj": text, "soot.MTL": "newmtl a\nKD 0.2\n"}).pipeline.scene.objects
    assert face.mesh.colours.tolist() == [[255, 0, 0], [51, 51, 51], [51, 51, 51]]
    assert (point.mesh.vertices.tolist(), point.colour) == ([[5, 5, 5]], (51, 51, 51))


def test_a_splats_colour_is_its_first_harmonic(tmp_path):
    header = ply_header("binary_little_endian", 1, 0).replace(
        "element face", "".join(f"property float f_dc_{n}\n" for n in range(3)) + "element face"
    )
    result = opened(tmp_path, {"a.ply": header.encode() + struct.pack("<6f", 0, 0, 0, 30, 1, -30)})
    assert result.pipeline.scene.objects[0].mesh.colours.tolist() == [[255, round(255 * 0.78209), 0]]


def test_a_skinned_mesh_follows_its_joints_and_not_its_node(tmp_path):
    binds = [glm.translate(glm.vec3(0, -2, 0)), glm.rotate(0.5, glm.vec3(0, 0, 1))]
    weights = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0.25, 0.75, 0, 0], [0.5, 0.5, 0, 0]], "<f4")
    data = GLTF_DATA + bytes([0, 1, 0, 0] * 4) + weights.tobytes() + b"".join(each.to_bytes() for each in binds)
    nodes = [{"mesh": 0, "skin": 0, "translation": [9, 0, 0]}, {"translation": [0, 3, 0], "children": [2]}]
    tree = gltf(
        embedded(data), nodes=[*nodes, {"scale": [2, 2, 2]}], skins=[{"joints": [1, 2], "inverseBindMatrices": 4}]
    )
    tree["bufferViews"].append({"buffer": 0, "byteLength": len(data)})
    for offset, component, count, kind in ((72, 5121, 4, "VEC4"), (88, 5126, 4, "VEC4"), (152, 5126, 2, "MAT4")):
        fields = {"byteOffset": offset, "componentType": component, "count": count, "type": kind}
        tree["accessors"].append({"bufferView": 2, **fields})
    tree["meshes"][0]["primitives"][0]["attributes"] |= {"JOINTS_0": 2, "WEIGHTS_0": 3}
    hip = glm.translate(glm.vec3(0, 3, 0))
    first, second = hip * binds[0], hip * glm.scale(glm.vec3(2)) * binds[1]
    expected = [
        ((float(a) * first + float(b) * second) * glm.vec4(*vertex, 1)).xyz
        for vertex, (a, b, _, _) in zip(VERTICES, weights, strict=True)
    ]
    assert np.allclose(triangles(opened(tmp_path, {"a.gltf": tree})), np.array(expected)[FACES], atol=1e-3)


def test_gltf_cameras_with_an_endless_far_or_a_fault(tmp_path):
    lens, box = {"yfov": 0.7, "znear": 1, "zfar": 3.4028235e38}, {"xmag": 1, "ymag": 1, "znear": 0, "zfar": 3e38}
    cameras = [{"type": "perspective", "perspective": each} for each in ({"yfov": 1}, lens | {"znear": 0}, lens)]
    cameras.append({"type": "orthographic", "orthographic": box})
    nodes = [{"mesh": 0}, *({"camera": index, "extras": {"resolution": [64, 36]}} for index in range(5))]
    result = opened(tmp_path, {"a.gltf": gltf(cameras=cameras, nodes=nodes, scenes=[])})
    assert result.pipeline.scene.cameras.names == ("Camera 2", "Camera 3") and says(result, "3 cameras are left out")
    assert (result.pipeline.frustum.far, result.pipeline.document.viewport.resolution) == (np.inf, (64, 36))
    result = opened(tmp_path, {"a.gltf": gltf(cameras=cameras[:1])})
    assert len(triangles(result)) == 4 and says(result, "Every camera is left out")


@pytest.mark.parametrize("lost", range(6))
def test_a_polygon_is_left_out_whole_with_any_of_its_corners(lost, tmp_path):
    corners = [(0, 0, 0), (2, 0, 0), (2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (5, 0, 0), (6, 0, 0), (5, 1, 0)]
    rows = [f"v {'nan' if index == lost else x} {y} {z}" for index, (x, y, z) in enumerate(corners)]
    result = opened(tmp_path, {"a.obj": "\n".join([*rows, "f 1 2 3 4 5 6", "f 7 8 9"])})
    assert np.array_equal(triangles(result), [corners[6:]])
