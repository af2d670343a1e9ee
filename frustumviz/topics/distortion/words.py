"""What the lens does, in a formula and a few sentences."""

import math

from ...controls.kinds import needs_lens
from ...document.lens_effects import (
    angles_of_view,
    folds_in_picture,
    greatest_shift,
    lens_kind,
    pixels_text,
    turns_back,
)
from ...document.pipeline import Pipeline

_EFFECTS = {
    "pinhole": "**A pinhole.** Straight lines stay straight, and P describes the whole camera.",
    "barrel": "**Barrel.** Points move towards the centre, so straight lines bow outwards.",
    "pincushion": "**Pincushion.** Points move away from the centre, so straight lines bow inwards.",
    "fisheye": "**Fisheye.** The radius stays finite at 90°, where a pinhole's does not.",
    "panoramic": "**Panorama.** Columns are longitude, and rows are latitude.",
    "skewed": "**Skewed.** Points move to one side, and not along their radius.",
}


def no_lens(pipeline: Pipeline) -> str:
    """Why there is nothing to show, if so. A pasted K may have brought a lens, which cannot be edited."""
    return "" if pipeline.distortion.bends else needs_lens(pipeline) or ""


def effect(pipeline: Pipeline) -> str:
    kind, lens = lens_kind(pipeline), pipeline.distortion
    if kind == "fisheye" and lens.widest_angle < math.pi / 2 + 1e-6:
        return "**A fisheye's model.** With these terms it sees no farther than 90° from its axis."
    return _EFFECTS[kind].replace("latitude", "the sine of latitude" if lens.model == "EQUAL_AREA" else "latitude")


def formula(pipeline: Pipeline) -> str:
    """For a model that has only the two radial terms of the presets, or fewer."""
    row = pipeline.distortion.row
    if row.family == "panorama" or row.labels != row.terms or set(row.terms) - {"k1", "k2"}:
        return ""
    if row.family == "fisheye":
        return (
            r"$r = f\,\theta"
            + r"\,(1 + k_1 \theta^2 + k_2 \theta^4)" * bool(row.terms)
            + r"$, with $\theta$ in radians"
        )
    return r"$r = f\,t\,(1 + k_1 t^2 + k_2 t^4)$, where $t = \tan\theta$"


def shift(pipeline: Pipeline) -> str:
    if not pipeline.distortion.bends:
        return ""
    pixels = pixels_text(greatest_shift(pipeline).pixels)
    return f"Greatest shift of a point in the pinhole's picture: **{pixels} px**."


def angles(pipeline: Pipeline) -> str:
    seen = "It sees {:.1f}° × {:.1f}°".format(*angles_of_view(pipeline))
    pinhole = ", and the pinhole {:.1f}° × {:.1f}°".format(*pipeline.frustum.fov_deg())
    return seen + pinhole * pipeline.distortion.bends + "."


def fold(pipeline: Pipeline) -> str:
    if not pipeline.distortion.folds:
        return ""
    angle = f"{math.degrees(pipeline.distortion.widest_angle):.1f}° from the axis"
    if not turns_back(pipeline.distortion):
        return f"The radius grows without bound towards {angle}. No ray beyond has an image."
    where = f"The model folds back {angle}"
    if folds_in_picture(pipeline):
        return f"⚠ {where}, inside the picture. No ray lands farther out."
    return f"{where}, outside the picture."
