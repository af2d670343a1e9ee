"""A large scene at rest: drawn in slices, to the very pixels that one go would give."""

import numpy as np
import pytest
import trimesh
from driving import share_changed
from extremes import edited
from PySide6.QtWidgets import QApplication

from frustumviz.document.scene_edits import new_document
from frustumviz.drawing.style import Look
from frustumviz.formats.opening import open_path
from frustumviz.geometry.distortion import Distortion
from frustumviz.panes.kinds import VIEWPORT, WORLD
from frustumviz.topics.shadow import figures
from frustumviz.ui import slices
from frustumviz.ui.export.raster import pixels_of
from frustumviz.ui.gl import meshes
from frustumviz.ui.gl.offscreen import Offscreen, offscreen
from frustumviz.ui.gl.steps import at_once
from frustumviz.ui.panes import gl_pane

SIZE = (320, 200)


def pixels(pane):
    """From the screen, since a widget's own grab leaves out what QPainter put on a GL view."""
    if QApplication.platformName() == "wayland":
        pytest.skip("needs a picture of the screen, which Wayland does not give")
    window = pane.window()
    corner = pane.mapTo(window, pane.rect().topLeft())
    QApplication.sync()
    shot = pane.screen().grabWindow(window.winId(), corner.x(), corner.y(), pane.width(), pane.height())
    return pixels_of(shot.toImage()).astype(int)


@pytest.fixture(scope="module")
def ring(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "ring.ply"
    trimesh.creation.torus(1, 0.3, major_sections=300, minor_sections=100).export(path)
    return open_path(path, new_document()).pipeline


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        (WORLD, {}),
        (WORLD, {"projection.far": 5000.0}),
        (VIEWPORT, {"projection.distortion": Distortion("FISHEYE")}),
        (figures.VIEWPORT, {}),
    ],
)
def test_neither_other_pictures_between_the_steps_nor_one_given_up_change_a_pixel(
    qapp, ring, monkeypatch, kind, changes
):
    pipeline = ring.with_document(edited(ring.document, changes))
    drawing = kind.figure(pipeline, SIZE, Look())
    other = kind.figure(
        pipeline.with_document(edited(pipeline.document, {"pose.eye": (3.0, 4.0, 1.0)})), SIZE, Look(rough=True)
    )
    with monkeypatch.context() as patch:
        patch.setattr(meshes, "_PER_STEP", 10**9)
        meshes._uploaded.clear()
        expected = pixels_of(at_once(offscreen().picture(drawing, SIZE, 1)))
    meshes._uploaded.clear()
    for count in (1, 6, 11):
        given_up = offscreen().picture(drawing, SIZE, 1)
        list(zip(range(count), given_up, strict=False))
        given_up.close()

    def interrupted():
        steps, found = offscreen().picture(drawing, SIZE, 1), []

        def keep():
            found.append((yield from steps))

        pauses = sum(not at_once(offscreen().picture(other, (32, 20), 1)).isNull() for _ in keep())
        return pauses, pixels_of(found[0])

    pauses, picture = interrupted()
    assert pauses >= 3
    assert len(np.unique(expected.reshape(-1, 4), axis=0)) > 20
    assert (picture == expected).all()


@pytest.mark.parametrize("renderer", ["offscreen", "view"])
def test_the_hand_interrupts_the_slices_and_the_picture_at_rest_is_whole(launch, ring, monkeypatch, renderer):
    monkeypatch.setattr(offscreen(), "asked_renderer", renderer)
    monkeypatch.setattr(slices, "_SLICE_SECONDS", 0.0)
    hand = launch(ring)
    hand.rest()
    hand.store.set_view(world=None, cube=None)
    hand.type("fov", 40)
    assert slices.slicer().busy
    hand.store.hold(hand)
    hand.store.set_view(moving=True)
    hand.settle()
    assert not slices.slicer().busy
    rough = [pixels(pane) for pane in hand.panes]
    hand.store.release(hand)
    hand.rest()
    sliced = [pixels(pane) for pane in hand.panes]

    monkeypatch.setattr(gl_pane, "is_slow", lambda _: False)
    for pane, before, picture in zip(hand.panes, rough, sliced, strict=True):
        pane.forget_picture()
        pane.redraw()
        hand.settle()
        assert share_changed(picture, pixels(pane), by=8) < 0.0005 < share_changed(picture, before, by=8)


def test_a_fault_in_a_slice_is_explained_in_the_pane(launch, ring, monkeypatch):
    def failing(*_):
        yield
        raise MemoryError("no room")

    faults = []
    monkeypatch.setattr("sys.excepthook", lambda _, error, __: faults.append(error))
    monkeypatch.setattr(Offscreen, "picture", failing)
    hand = launch(ring)
    hand.rest()
    assert faults
    assert all("no room" in pane.drawing.labels[0].text for pane in hand.panes)
