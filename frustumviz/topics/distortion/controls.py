"""The presets, the lens model, and a slider for each term of any model."""

from typing import Any

from msgspec.structs import replace

from ...controls.kinds import Choice, Control, Number, fixed, needs_lens
from ...controls.summaries import equivalent_mm
from ...document.lens_edits import FISHEYE, with_distortion, with_fisheyes
from ...document.lens_effects import corner_radius
from ...document.model import Document
from ...document.pipeline import Pipeline
from ...document.projection_edits import zoomed
from ...drawing.sketch import round_step
from ...geometry.distortion import PINHOLE, Distortion
from ...geometry.lens import LONGEST_FISHEYE_MM
from ...geometry.lens_models import LENS_MODELS
from ...geometry.transforms import Vec2

# By `lens_kind`: a title and a tip.
PRESETS = {
    "pinhole": ("None", "A pinhole, which keeps straight lines straight"),
    "barrel": ("Barrel", "Points move towards the centre, as through most wide lenses"),
    "pincushion": ("Pincushion", "Points move away from the centre, as through many long lenses"),
    "fisheye": ("Fisheye", "The radius grows evenly with the angle. A longer lens is shortened to 15 mm."),
}
# The shares of its radius by which a preset, and a slider's end, move the picture's corner.
_PRESET_SHARE, _SLIDER_SHARE = 0.12, 0.3
# A pinhole offers this model's sliders, and becomes it when one is moved.
_SIMPLEST = Distortion("RADIAL", (0.0, 0.0))
# The power of the radius that each term multiplies, against the radius itself.
_POWERS = {
    **{f"k{n}": 2 * n for n in range(1, 7)},
    **{f"d{n}": 2 * n for n in range(1, 4)},
    **{"lambda": 2, "p1": 1, "p2": 1, "s1": 1, "s2": 3, "s3": 1, "s4": 3},
}
_SPANS = {"omega": (0.0, 2.0), "alpha": (0.0, 1.0), "beta": (0.1, 3.0), "xi": (-0.5, 2.5), "c1": (0.2, 2.0)}
# What a term starts at, where 0 would hide what its model does.
_USUAL = {"omega": 0.9, "alpha": 0.6, "beta": 1.0, "c1": 1.0}
# By the labels that the models' own tools use, in the order of the sliders.
_TIPS = {
    "xi": "How far behind the centre of a sphere the rays are projected from",
    "alpha": "From a pinhole at 0 to a fisheye",
    "beta": "The shape of the ellipsoid that rays are projected onto",
    "omega": "The angle of view of an ideal fisheye, in radians",
    "k k0 k1 k2 k3 k4 k5 k6": "Radial: it moves points along their radius. A later term acts farther out.",
    "p0 p1 p2": "Tangential: the lens is off centre",
    "s0 s1 s2 s3 s4 sx1 sy1": "Thin prism: it moves points one way, the more the farther out",
    "tx ty": "The sensor's tilt, in radians",
    "c0 c1 c2 c3 c4": "A coefficient of the angle, as a polynomial in the radius",
}


def _reach(pipeline: Pipeline) -> float:
    return min(max(corner_radius(pipeline), 0.1), 3.0)


def with_preset(pipeline: Pipeline, name: str) -> Document:
    """Each bends the picture as much at any focal length."""
    MODEL.check_usable(pipeline)
    if name == "fisheye":
        factor = LONGEST_FISHEYE_MM / equivalent_mm(pipeline)
        document = zoomed(pipeline.document, factor) if factor < 1 else pipeline.document
        return with_distortion(with_fisheyes(document, fisheyes=True), FISHEYE)
    k1 = float(f"{_PRESET_SHARE / _reach(pipeline) ** 2:.2g}") * (-1 if name == "barrel" else 1)
    return with_distortion(pipeline.document, PINHOLE if name == "pinhole" else replace(_SIMPLEST, terms=(k1, 0.0)))


def _with_model(pipeline: Pipeline, name: str) -> Document:
    old, row = pipeline.distortion, LENS_MODELS[name]
    # With an xi of 0, OMNI is a pinhole.
    kept = _USUAL | {"xi": float(name == "OMNI")} | (dict(old.named) if old.row.radius_at is row.radius_at else {})
    return with_distortion(pipeline.document, Distortion(name, tuple(kept.get(t, 0.0) for t in row.terms), old.skew))


def _offered(pipeline: Pipeline) -> Distortion:
    """The lens whose terms have sliders."""
    lens = pipeline.distortion
    return replace(_SIMPLEST, skew=lens.skew) if lens.row.family == "perspective" and not lens.terms else lens


def _term(label: str, tip: str) -> Number:
    def get(pipeline: Pipeline) -> float:
        lens = pipeline.distortion
        return lens.terms[lens.row.labels.index(label)] if label in lens.row.labels else _USUAL.get(label, 0.0)

    def put(pipeline: Pipeline, value: float) -> Document:
        lens = _offered(pipeline)
        terms = (value if each == label else old for each, old in zip(lens.row.labels, lens.terms, strict=True))
        return with_distortion(pipeline.document, replace(lens, terms=tuple(terms)))

    def span(pipeline: Pipeline) -> Vec2:
        row = _offered(pipeline).row
        term = dict(zip(row.labels, row.terms, strict=True)).get(label, label)
        if term not in _POWERS:
            return _SPANS.get(term, (-0.5, 0.5))
        power = _POWERS[term]
        # The terms that are not radial are small in any real lens.
        end = round_step(_SLIDER_SHARE / (1 + 4 * (power % 2)) / _reach(pipeline) ** power)
        return (-end, end)

    return Number(
        key=f"distortion.{label}",
        label=label,
        tip=tip,
        get=get,
        put=put,
        span=span,
        live_span=True,
        shown=lambda p: label in _offered(p).row.labels,
        why_not=needs_lens,
        part="sides",
    )


TERMS = tuple(_term(label, tip) for labels, tip in _TIPS.items() for label in labels.split())
MODEL = Choice(
    key="distortion.model",
    label="Model",
    tip="The formula, by COLMAP's name if it has one. A model of the same kind keeps the terms that both have.",
    options=fixed({name: name for name in LENS_MODELS}),
    get=lambda p: p.distortion.model,
    put=_with_model,
    why_not=needs_lens,
)
SKEW = Number(
    key="distortion.skew",
    label="Skew",
    tip="It slants the columns of pixels. K holds it, times fx, in its first row.",
    get=lambda p: p.distortion.skew,
    put=lambda p, skew: with_distortion(p.document, replace(p.distortion, skew=skew)),
    span=fixed((-0.3, 0.3)),
    why_not=needs_lens,
    part="sides",
)
DISTORTION: tuple[Control[Any], ...] = (*TERMS, MODEL, SKEW)
