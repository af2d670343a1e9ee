import re
from xml.etree import ElementTree

import numpy as np
import pytest
from bending import HARD, in_world, patches, red_marks, worst_gap
from desktops import TRUE_LETTERS
from extremes import edited, extreme
from photographing import OTHER, QUARTERS, opened, quartered, where
from PIL import Image
from rasterising import poppler, rasterised

from frustumviz.document.model import Source
from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.drawing.style import DARK, Look
from frustumviz.errors import InputError
from frustumviz.exporting import SUBJECTS
from frustumviz.scenes.model import Mesh, Scene, SceneObject

SIZE = (960, 540)
CASES = {
    **{subject: (subject, new_document(), Look()) for subject in SUBJECTS},
    # An anaglyph mixes channels, which takes a bitmap.
    "stereo": ("stereo", edited(new_document(), {"stereo.picture": "side by side"}), Look()),
    "dark lattice": ("all", new_document("lattice", "vulkan"), Look(DARK)),
    "fog": ("viewport", edited(new_document("railway"), {"depth.fog": True}), Look()),
    "orthographic": ("ndc", extreme("orthographic"), Look()),
    "through the eye plane": ("ndc", extreme("amid the scene"), Look()),
    "folded lens": ("all", extreme("folded"), Look()),
    "panorama": ("viewport", extreme("panorama"), Look()),
    "fisheye in fog": ("viewport", edited(extreme("fisheye all round"), {"depth.fog": True}), Look()),
    "half warped": ("world", edited(new_document(), {"stage": 3.5}), Look()),
}


def words_of(path):
    if path.suffix == ".pdf":
        return " ".join(poppler("pdftotext", "-enc", "UTF-8", path, "-").split())
    return " ".join(each.text or "" for each in ElementTree.parse(path).iterfind(".//{*}text"))


@pytest.mark.parametrize("case", CASES)
def test_vectors_look_like_the_png_and_hold_no_bitmap(exported, case):
    subject, document, look = CASES[case]
    block, mean, share = (4, 2, 0.01) if TRUE_LETTERS else (6, 3, 0.05)
    with Image.open(exported("png", subject, SIZE, document, look=look)) as png:
        # Reduced, since every program smooths edges and letters in its own way.
        wanted = np.asarray(png.convert("RGBA").reduce(block), int)
    ink = np.abs(wanted - wanted[-1, -1]).max(axis=2) > 40
    for format_name in ("svg", "pdf"):
        path = exported(format_name, subject, SIZE, document, look=look)
        # Shadows are read from a map, pixel by pixel.
        assert bool(re.search(rb"<image|/Subtype\s*/Image", path.read_bytes())) == (subject == "shadow"), format_name
        difference = np.abs(np.asarray(rasterised(path).convert("RGBA").reduce(block), int) - wanted).max(axis=2)
        assert difference.mean() < mean, format_name
        assert (difference > 40).sum() < share * ink.sum(), format_name


@pytest.mark.parametrize("format_name", ["svg", "pdf", "png"])
@pytest.mark.parametrize("name", ["skewed fisheye", "whole sphere", "pincushion"])
def test_marks_are_exported_through_the_lens(exported, format_name, name):
    camera, look = HARD[name], Look(bare=True, margins=False)
    rays = camera.rays()
    pipeline = camera.looking_at(Mesh(in_world(rays[::2])), patches(camera, rays[1::2]))
    # A PNG this large is drawn in tiles.
    scale = 4 if format_name == "png" else 1
    path = exported(format_name, "viewport", (640 * scale, 480 * scale), pipeline, look=look)
    picture = Image.open(path) if format_name == "png" else rasterised(path, (640, 480))
    assert worst_gap(red_marks(np.asarray(picture)), scale * camera.pixels(rays)) < 1


@pytest.mark.parametrize("format_name", ["svg", "pdf"])
def test_text_is_real_and_can_be_left_out(exported, format_name):
    # The projection's second diagonal cell is cot(16°).
    label, cell = "far 10.8", "3.487"
    for choices, wanted in (
        ({}, [label, cell]),
        ({"matrices": False}, [label]),
        ({"look": Look(labels=False)}, [cell]),
    ):
        words = words_of(exported(format_name, **choices))
        assert [each for each in (label, cell) if each in words] == wanted
    assert words_of(exported(format_name, look=Look(bare=True))) == ""


def test_a_transparent_svg_has_no_background(exported):
    alpha = np.asarray(rasterised(exported("svg", "ndc", SIZE, look=Look(transparent=True))))[..., 3]
    assert (alpha[-1, -1], alpha.max()) == (0, 255)


def test_a_pdf_is_one_page_of_the_figures_size(exported):
    about = poppler("pdfinfo", exported("pdf", "matrices", SIZE))
    assert re.search(r"Pages: +1\n", about)
    assert "720 x 405 pts" in about


def soup(count):
    corners = np.random.default_rng(2).normal(size=(3 * count, 3))
    mesh = Mesh(corners, np.arange(3 * count, dtype=np.uint32).reshape(-1, 3))
    document = edited(new_document(), {"source": Source("soup.obj", "opengl")})
    return Pipeline(document, Scene("soup", (SceneObject("soup", mesh),)))


def test_triangles_that_pierce_each_other_are_hidden_as_a_depth_buffer_hides_them(exported, drawn):
    arguments, look = ("viewport", SIZE, soup(60)), Look(bare=True)
    found = np.asarray(rasterised(exported("svg", *arguments, look=look)), int)
    assert (np.abs(found - drawn(*arguments, look=look)).max(axis=2) > 20).mean() < 0.005


def test_a_tangle_is_refused(exported):
    with pytest.raises(InputError, match="too many triangles overlap for a vector figure; export a PNG"):
        exported("svg", "viewport", SIZE, soup(900))


@pytest.mark.parametrize("format_name", ["svg", "pdf"])
def test_a_derivation_has_its_sentences_and_no_raw_formula(exported, format_name):
    words = words_of(exported(format_name, "derivation", (2200, 560)))
    assert "Shear the line from the eye" in words
    assert "−4.32" in words
    assert not {"$", "\\", "/"} & set(words)


@pytest.mark.parametrize("format_name", ["svg", "pdf"])
@pytest.mark.parametrize("subject", ["world", "viewport"])
def test_vector_figures_hold_the_same_photos(exported, drawn, tmp_path, format_name, subject):
    pipeline = opened(quartered(tmp_path / "capture"))
    pipeline = pipeline.with_document(edited(pipeline.document, {"capture.photo_opacity": 0.9}))
    raster = drawn(subject, SIZE, pipeline)
    vector = np.asarray(rasterised(exported(format_name, subject, SIZE, pipeline)).convert("RGB"), int)
    for colour in [*QUARTERS, OTHER][: 5 if subject == "world" else 4]:
        wanted, found = where(raster, colour), where(vector, colour)
        assert len(found) == pytest.approx(len(wanted), rel=0.2)
        assert found.mean(axis=0) == pytest.approx(wanted.mean(axis=0), abs=4)
