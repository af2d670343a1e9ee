"""What people call the parts of a camera, in pasted text and in calibration files alike."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

# Matrices are for column vectors. A pose is camera-to-world, and a view is world-to-camera.
Role = Literal[
    "model", "view", "pose", "projection", "model_view", "view_projection", "model_view_projection",
    "inverse_projection", "inverse_view_projection", "intrinsics", "distortion", "size", "points", "target",
    "near", "far", "other",
]  # fmt: skip

# What a camera is given by where it is no matrix. A translation is the t of R x + t, and a position is the eye.
Component = Literal[
    "fx", "fy", "focal", "cx", "cy", "principal_point", "skew", "sensor", "sensor_width", "sensor_height",
    "fov", "fov_x", "fov_y", "aspect", "width", "height", "left", "right", "top", "bottom",
    "rotation", "rvec", "quaternion", "euler", "translation", "position", "centre", "up", "direction",
    "k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6",
]  # fmt: skip
Unit = Literal["", "degrees", "radians", "tangent", "mm", "pixels"]


class Axes(NamedTuple):
    """A camera looks down `forward` times z, and `view_y` is +1 when its y points to the top of the picture."""

    forward: int
    view_y: int


OPENGL_AXES, OPENCV_AXES = Axes(-1, 1), Axes(1, -1)


class Meaning(NamedTuple):
    role: Role | None = None
    # Which camera or object it belongs to, where the name says: "left", "light", "2".
    owner: str = ""
    # The axes that usually go with this name.
    axes: Axes | None = None
    # Beside a rotation or a translation, `role` is the view or the pose that it is a part of, where the name says.
    component: Component | None = None
    unit: Unit = ""
    # Of a quaternion: "wxyz", "xyzw", or empty where the name does not say.
    order: str = ""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _table(text: str) -> dict[str, str]:
    """From entries such as "first second third; ...": each spelling, and its entry's first."""
    return {word: words[0] for words in map(str.split, text.split(";")) for word in words}


_SPELLINGS = _table("""
    matrix matrices matrixes mat mats mtx matx mx matr matriz matrice; transform transforms transformation xform tf;
    camera cameras cam cams; view viewing; model; object obj local mesh cube entity; world worlds global;
    projection projections proj project projective projector perspective persp ortho orthographic frustum;
    clip ndc; screen; inverse inv inverted invert; to; from; pose poses; extrinsic extrinsics extr extrin;
    intrinsic intrinsics intr intrin calibration calib; distortion distortions dist distort; full; space;
    coefficients coeffs coeff coefs coef params parameters; position pos location loc origin; centre center;
    rotation rot orientation rmat; translation trans tvec tvecs; quaternion quat; vector vec; direction dir;
    focal fl foc; length len lengths; principal principle; size resolution res dimensions dims extent;
    image img picture frame; window win wnd viewport scr display canvas framebuffer fb swapchain swap render video;
    degrees deg degs degree; radians rad rads radian; pixels pixel px pix; tangent tan; sensor film aperture;
    horizontal horiz hor; vertical vert; points point pts; vertices verts vertexes corners; bottom down;
    previous prev; opengl gl; opencv cv colmap; width; height; aspect; ratio; near; far; plane; fov; field; of; look;
    at; eye; target; up; left; right; top; angle; front forward; normal; light; shadow; skew; offset; lens; mm
""")
_OWNERS = _words("left right light shadow sun previous last old ui gui hud sky skybox reflection depth rgb color ir")
_ORDINALS = {"first": "1", "second": "2", "third": "3"}
_FILLERS = _words("""
    matrix transform vector space coefficients plane ratio length opengl opencv self this my the our a an is are was
    of and its main current cur new initial init default data value values get set uniform ubo in float double const
    static final at unity result estimated computed
""")
_FOREIGN = _words("""
    normal normals bone bones joint joints skin skinning bind texture tex uv tbn homography homographies covariance
    cov fundamental essential jacobian hessian inertia kernel confusion correlation rectification rectify disparity
    reprojection indices index faces triangles colors colours colour rgba palette weights timestamps timestamp stamps
    times version versions ids histogram texcoords uvs bias
""")
_SPACES = _table("""
    object model o m; world w scene map; camera view eye c v; clip projection screen;
    rig lidar velo imu body base ego marker board gripper vehicle
""")
_BETWEEN: dict[tuple[str, str], Role] = {
    ("object", "world"): "model",
    ("world", "camera"): "view",
    ("rig", "camera"): "view",
    ("camera", "world"): "pose",
    ("camera", "rig"): "pose",
    ("object", "camera"): "model_view",
    ("camera", "clip"): "projection",
    ("world", "clip"): "view_projection",
    ("object", "clip"): "model_view_projection",
    ("clip", "camera"): "inverse_projection",
    ("clip", "world"): "inverse_view_projection",
}
# By the initials of the factors, sorted.
_PRODUCTS: dict[str, Role] = {
    "m": "model",
    "v": "view",
    "p": "projection",
    "mv": "model_view",
    "pv": "view_projection",
    "mpv": "model_view_projection",
}
_FACTORS = (
    {"model": "m", "object": "m", "world": "m", "view": "v", "projection": "p", "clip": "p"}
    | dict.fromkeys(("mvp", "wvp", "pvm", "pmv"), "mpv")
    | dict.fromkeys(("vp", "pv"), "pv")
    | dict.fromkeys(("mv", "wv", "vm"), "mv")
)
INVERSE_ROLES: dict[Role | None, Role] = {
    "view": "pose",
    "pose": "view",
    "projection": "inverse_projection",
    "view_projection": "inverse_view_projection",
}


def _phrases(meanings: dict[str, Meaning]) -> dict[frozenset[str], Meaning]:
    """The words of a phrase may stand in any order."""
    return {frozenset(each.split()): meaning for phrases, meaning in meanings.items() for each in phrases.split(",")}


def _part(component: Component, unit: Unit = "", order: str = "") -> Meaning:
    return Meaning(component=component, unit=unit, order=order)


# These mean the same whatever stands beside them.
_DISTINCT = _phrases({
    "fx, f x, focal x, fu": _part("fx"),
    "fy, f y, focal y, fv": _part("fy"),
    "focal": _part("focal"),
    "cx, c x, ppx, pp x, u0, cu, principal x, principal points x": _part("cx"),
    "cy, c y, ppy, pp y, v0, principal y, principal points y": _part("cy"),
    "principal, principal points, pp": _part("principal_point"),
    "fov, field view": _part("fov"),
    "fovx, xfov, hfov, fovh, fov x, fov h, fov horizontal, field view horizontal, field view x": _part("fov_x"),
    "fovy, yfov, vfov, fovv, fov y, fov v, fov vertical, field view vertical, field view y": _part("fov_y"),
    "aspect": _part("aspect"),
    "sensor, sensor size": _part("sensor", "mm"),
    "sensor width, sensor w, sensor x, sensor horizontal": _part("sensor_width", "mm"),
    "sensor height, sensor h, sensor y, sensor vertical": _part("sensor_height", "mm"),
    "near, znear, nearz, near z, near clip, clip start, near distance, near distortion": Meaning("near"),
    "far, zfar, farz, far z, far clip, clip end, far distance, far distortion": Meaning("far"),
    "rvec, rvecs, rodrigues, rotvec": _part("rvec"),
    "qvec": _part("quaternion", order="wxyz"),
})  # fmt: skip
# These are the camera's only where the name holds nothing else.
_PLAIN = _phrases({
    "f, lens": _part("focal"),
    "skew": _part("skew"),
    "angle x": _part("fov_x", "radians"),
    "angle y": _part("fov_y", "radians"),
    "width, w": _part("width"),
    "height, h": _part("height"),
    "size, image, window, screen": Meaning("size"),
    "r, rotation": _part("rotation"),
    "t, translation": _part("translation"),
    "q, quaternion, quaternion rotation": _part("quaternion"),
    "euler, euler angles, rotation euler, rpy": _part("euler"),
    "position, eye, eye position, eye points, look from, view position, world position": _part("position"),
    "c, centre": _part("centre"),
    "up, world up, view up, vup, up direction": _part("up"),
    "front, direction, look direction, view direction, front direction": _part("direction"),
    "target, look, target position, look points, target points, look target, look position, focus": Meaning("target"),
    "left": _part("left"),
    "right": _part("right"),
    "top": _part("top"),
    "bottom": _part("bottom"),
    "d, distortion, distortion lens, kc": Meaning("distortion"),
    "points, vertices, points world, points object, vertices object, vertices model, points model, vertex, objp, "
    "vertices world, vertex position, positions, vertex positions, vertices triangle, vertices quad": Meaning("points"),
} | {name: _part(name) for name in ("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6")})  # fmt: skip
_SIDES: dict[str, Component] = {"left": "left", "right": "right", "top": "top", "up": "top", "bottom": "bottom"}
_UNITS: dict[str, Unit] = {"degrees": "degrees", "radians": "radians", "tangent": "tangent", "mm": "mm"}
_UNITS["pixels"] = "pixels"
# Names that one program made usual, and that do not mean what their words do.
_IDIOMS = {
    "transform_matrix": Meaning("pose", axes=OPENGL_AXES),
    "world_view_transform": Meaning("view", axes=OPENCV_AXES),
    "full_proj_transform": Meaning("view_projection"),
    "matrixWorldInverse": Meaning("view", axes=OPENGL_AXES),
    "worldToCameraMatrix": Meaning("view", axes=OPENGL_AXES),
    "cameraToWorldMatrix": Meaning("pose", axes=OPENGL_AXES),
    "cam_from_world": Meaning("view", axes=OPENCV_AXES),
    "focal_point": Meaning("target"),
    "FocalPoint": Meaning("target"),
}
_LONGEST_NAME = 120


def _pieces(word: str) -> list[str]:
    """A word such as "viewproj" as the known words that it is made of, or else nothing."""
    if word in _SPELLINGS or word in _FACTORS:
        return [_SPELLINGS.get(word, word)]
    for cut in range(min(len(word) - 2, 14), 1, -1):
        if (word[:cut] in _SPELLINGS or word[:cut] in _FACTORS) and (rest := _pieces(word[cut:])):
            return _pieces(word[:cut]) + rest
    return []


def words_of(name: str) -> list[str]:
    """In lower case and in one spelling each, without types, dimensions and Hungarian prefixes."""
    name = re.sub(
        r"(?i)(?<![a-z])(?:left|right)[-_ ]?hand(?:ed)?|\d ?x ?\d[fd]?|(?<![a-z]{3}[a-z_])f(?:32|64)", " ", name
    )
    name = re.sub(r"(?i)(mat|matrix|vec|vector)[34][fd]?(?![a-z\d])|3d(?![a-z])", r"\1 ", name)
    name = re.sub(r"(?<![^\W_])(?:[mgsu]_+(?=[A-Za-z])|(?:[mgsuk]|in)(?=[A-Z]))", "", name)
    name = re.sub(r"(?<=[A-Za-z])_?2_?(?=[A-Za-z])", lambda match: " 2 " if "_" in match[0] else " to ", name)
    name = name.replace("FoV", "Fov").replace("OpenGL", "Opengl").replace("OpenCV", "Opencv")
    found = re.findall(r"\b(?:[kp][1-6]|[uv]0)\b|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name)
    return [piece for word in found for piece in (len(word) < 32 and _pieces(word.lower())) or [word.lower()]]


def _between_spaces(name: str, words: Sequence[str]) -> Meaning | None:
    """For "a_to_b" and "b_from_a", and for robotics' T_ba, T_b_a and bTa."""
    spaces = [_SPACES.get(word, word) for word in words if word not in ("space", "matrix") and not word.isdigit()]
    for before, link, after in zip(spaces, spaces[1:], spaces[2:], strict=False):
        if link in ("to", "from") and before in _SPACES and after in _SPACES:
            pair = (before, after) if link == "to" else (after, before)
            # A camera's own local space is its view space.
            if "camera" in spaces and "camera" not in pair and "clip" not in pair:
                pair = ("camera", pair[1]) if pair[0] == "object" else (pair[0], "camera")
            return Meaning(_BETWEEN.get(pair, "other"), axes=OPENCV_AXES if "rig" in pair else None)
    joined = " ".join(spaces)
    short = re.search(r"(?:(?<![A-Za-z])m?[TRtq]_?([cw])_?([cw])|\b([cw])[TMR]([cwo]))(?![a-z])", name)
    long = re.match(r"[trq] (camera|world|rig) (camera|world|rig)$", joined)
    if (match := short or long) is None:
        return None
    to, start = (_SPACES[each] for each in match.groups() if each)
    return Meaning(_BETWEEN.get((start, to), "other"), axes=OPENCV_AXES)


def _product(words: Sequence[str]) -> Role | None:
    """Of the last factors that stand together, since a sentence may speak of others first."""
    initials, ended = set[str](), False
    for word in words:
        if word in _FACTORS:
            initials, ended = set(_FACTORS[word]) | (set() if ended else initials), False
        elif word not in ("matrix", "x", "inverse"):
            ended = True
    return _PRODUCTS.get("".join(sorted(initials)))


def _matrix(name: str, words: Sequence[str], core: Sequence[str]) -> Meaning:
    has = set(words)
    letters = "".join(word for word in core if word not in ("inverse", "i"))
    role = _product(words)
    if "extrinsic" in has or letters == "rt":
        return Meaning("view", axes=OPENCV_AXES)
    if "intrinsic" in has or letters == "k":
        return Meaning("intrinsics")
    if "pose" in has:
        return Meaning("model" if has & {"object", "model"} and "camera" not in has else "pose")
    if has & {"camera", "eye"} and (role == "model" or (not core and "transform" in has)):
        return Meaning("pose")
    if role is None and "look" in has and "matrix" in has:
        return Meaning("view")
    if role is None and {"light", "space"} <= has:
        return Meaning("view_projection")
    if not core and {"camera", "matrix"} <= has:
        return Meaning("intrinsics")
    # A lone small letter, or M, is any matrix or vector.
    if role is None and len(letters) <= 3 and ("matrix" in has or (letters != "m" and not name.islower())):
        role = _PRODUCTS.get("".join(sorted(letters)))
    return Meaning(role)


def _component(words: Sequence[str], core: Sequence[str]) -> Meaning | None:
    has = set(words)
    unit: Unit = next((_UNITS[word] for word in words if word in _UNITS), "")
    order = next((word for word in words if word in ("wxyz", "xyzw")), "")
    rest = [word for word in core if word not in _UNITS and word != order]
    sides = [_SIDES[word] for word in words if word in _SIDES]
    if sides and (has & {"angle", "tangent"} or ("fov" in has and words[-1] in _SIDES)):
        return _part(sides[-1], unit or ("radians" if "angle" in has else ""))
    if not core and sides:
        return _part(sides[-1])
    ends = (frozenset(rest[-count:]) for count in (3, 2, 1))
    found = next((_DISTINCT[end] for end in ends if end in _DISTINCT), None)
    # The picture's width is the width, and the intrinsics' too.
    bare = [word for word in rest if word not in ("image", "window", "screen", "intrinsic", "extrinsic", "pose")]
    found = found or _PLAIN.get(frozenset(bare or rest)) or (_part("quaternion") if order and not rest else None)
    if found is None or (found.role in ("size", "target") and "matrix" in has):
        return Meaning("other") if rest[-1:] in (["points"], ["vertices"]) else None
    if found.role == "points" and bare != rest:
        return Meaning("other")
    if found.component == "rotation" and "vector" in has:
        found = _part("rvec")
    if found.component == "centre" and "image" in has:
        found = _part("principal_point")
    if found.component == "centre" and "camera" in has:
        found = _part("position")
    if found.component in ("rotation", "quaternion", "rvec", "translation") and has & {"pose", "extrinsic"}:
        found = found._replace(role="view" if "extrinsic" in has else "pose")
    return found._replace(unit=unit or found.unit, order=order or found.order)


def _owner(words: Sequence[str], meaning: Meaning) -> str:
    owners = [_ORDINALS.get(word, word) for word in words if word in _OWNERS or word in _ORDINALS or word.isdigit()]
    if meaning.component in owners:
        owners.remove(meaning.component)
    return min(owners, key=str.isdigit, default="")


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    """For an identifier in any case, a path of members, or a few words of a sentence. An unknown name means nothing."""
    name = name[-_LONGEST_NAME:]
    words = words_of(name)
    meaning = next((_IDIOMS[each] for each in re.findall(r"\w+", name) if each in _IDIOMS), None)
    if meaning is None:
        meaning = _meaning(name, words)
    if meaning.role is None and meaning.component is None:
        return Meaning(owner=_owner(words, meaning))
    named_axes = OPENCV_AXES if "opencv" in words else OPENGL_AXES if "opengl" in words else None
    # "cv_to_gl" names both.
    axes = meaning.axes if {"opencv", "opengl"} <= set(words) else named_axes or meaning.axes
    return meaning._replace(owner=_owner(words, meaning), axes=axes)


def _meaning(name: str, words: Sequence[str]) -> Meaning:
    idle = _FILLERS | _OWNERS | {"camera", *_ORDINALS}
    core = [word for word in words if word not in idle and not word.isdigit()]
    spaces = _between_spaces(name, words)
    if spaces is not None:
        # As in R_cw, or world_to_camera.translation.
        ends = (_PLAIN.get(frozenset([word])) for word in (core[-1:] if name[:1] == "T" else core[:1] + core[-1:]))
        parts = (each.component for each in ends if each is not None)
        part = next((each for each in parts if each in ("rotation", "translation", "quaternion")), None)
        meaning = spaces._replace(component=None if spaces.role == "other" else part)
    elif list(words[-2:]) == ["camera", "transform"] and core[-1:] == ["image"]:
        # ARKit's frame.camera.transform.
        meaning = Meaning("pose")
    elif (found := _component(words, core)) is not None:
        return found
    elif _FOREIGN.intersection(words) or (not core and "color" in words and "camera" not in words):
        return Meaning("other")
    else:
        meaning = _matrix(name, words, core)
    if meaning.role is not None and ("inverse" in words or (len(core) == 2 and core[0] == "i")):
        return meaning._replace(role=INVERSE_ROLES.get(meaning.role, "other"))
    return meaning
