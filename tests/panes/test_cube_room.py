import pytest

from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.drawing.model import to_pixels
from frustumviz.drawing.style import Look
from frustumviz.geometry.transforms import homogeneous
from frustumviz.panes.kinds import CUBE


@pytest.mark.parametrize("height", [150, 200, 250, 400])
def test_the_cube_stays_below_its_panes_buttons_and_still_fills_the_pane(height):
    pipeline, size = Pipeline(new_document()), (500, height)
    scene = CUBE.figure(pipeline, size, Look()).scene
    corners = homogeneous(pipeline.corners[0]) @ scene.pane_from_world.T
    rows = to_pixels(corners, size)[:, 1]
    assert rows.min() >= 22
    assert rows.max() - rows.min() > 0.5 * height
