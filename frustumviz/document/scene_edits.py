"""Edits that set the stage: the scene, the convention, the objects, and a camera that suits them."""

import math
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from ..errors import InputError
from ..geometry import conventions
from ..geometry.conventions import BY_NAME, OPENGL
from ..geometry.near_plane import restated_plane
from ..geometry.pose import Angles, Pose, orientation
from ..geometry.transforms import Array, Transform, homogeneous, length, moved, vec3
from ..geometry.window import Viewport
from ..scenes.builtin import ALL_PRESETS, scene_name
from ..scenes.layout import bulk_depths
from ..scenes.model import Scene
from ..text import one_line
from . import projection_edits, tree_edits
from .arrangement import arranged
from .model import Cells, Document, OffAxis, Orthographic, Perspective, Placement, Projection, Source
from .paths import with_value
from .pipeline import Pipeline, cells_of, matrix_of


def _with_depth_axis(document: Document) -> Document:
    """Over a long range, a linear axis would squeeze the whole curve into its first pixel."""
    return with_value(document, "depth.log_distance", document.projection.far > 100 * document.projection.near)


def with_markers(document: Document) -> Document:
    """Put the topics' markers where the present camera shows them well."""
    camera = document.live_camera
    document = replace(document, **{name: state.placed_for(camera) for name, state in document.topic_states.items()})
    if document.source is None and (landmark := ALL_PRESETS[document.scene].landmark) is not None:
        point = vec3(moved(camera.convention.world_from_physical, landmark))
        if Pipeline(document).planes.outcode(homogeneous(point)) == "000000":
            return with_value(document, "probe.point", point)
    return document


@lru_cache(maxsize=64)
def new_document(scene: str = "opening", convention: str = "opengl") -> Document:
    """A built-in scene with its own camera, and everything else at its default."""
    scene = scene_name(scene)
    preset = ALL_PRESETS[scene]
    projection = Projection(Perspective(preset.fov_y_deg, "vertical", Viewport().aspect), preset.near, preset.far)
    document = Document(OPENGL.name, scene, Pose(preset.eye, preset.target, OPENGL.up), projection)
    document = _with_depth_axis(replace(document, camera_parent=preset.arm[-1] if preset.arm else None))
    return with_convention(with_markers(document), convention)


def _restaged(document: Document, **changes: object) -> Document:
    """Forget what belonged to the scene before."""
    view = replace(document.view, world=None)
    depth = replace(document.depth, distance=None)
    document = with_value(document, "projection.near_plane", None)
    document = replace(document, parents=(), camera_parent=None)
    return replace(document, camera=None, selected="", placements=(), pasted=None, view=view, depth=depth, **changes)


def with_scene(document: Document, scene: str) -> Document:
    """A built-in scene with its own camera. The convention, the device and the direction of depth are kept."""
    fresh = new_document(scene, document.convention)
    projection = replace(fresh.projection, reversed_z=document.projection.reversed_z)
    document = _restaged(
        document,
        scene=fresh.scene,
        source=None,
        pose=fresh.pose,
        projection=projection,
        camera_parent=fresh.camera_parent,
    )
    document = _with_depth_axis(document)
    return with_markers(projection_edits.with_viewport(document, document.viewport))


def _restated(after: Array, cells: Cells, before: Array) -> Cells:
    """The product of the three. A NaN reaches only the cells that depend on it, where `0 * NaN` would reach all."""
    matrix = matrix_of(cells)
    lost = np.abs(after) @ np.isnan(matrix) @ np.abs(before) > 0
    return cells_of(np.where(lost, np.nan, after @ np.nan_to_num(matrix) @ before))


def with_convention(document: Document, name: str) -> Document:
    """Restate every coordinate, so that nothing moves."""
    old, new = BY_NAME[document.convention], conventions.named(name)
    if old is new:
        return document
    new_from_old = new.world_from(old)
    pasted = document.pasted
    changed = replace(
        document,
        convention=new.name,
        pose=document.pose.restated(new_from_old),
        viewport=document.viewport if old.window_y == new.window_y else document.viewport.flipped(),
        placements=tuple(Placement(each.name, each.transform.restated(new_from_old)) for each in document.placements),
        **{name: state.restated(new_from_old) for name, state in document.topic_states.items()},
    )
    if (plane := document.projection.near_plane) is not None:
        changed = with_value(changed, "projection.near_plane", restated_plane(plane, new_from_old))
    if pasted is None:
        return changed
    view_change = new.view_from_physical_view @ old.view_from_physical_view
    adapters = [Pipeline(each).volume.opengl_from_clip() for each in (document, changed)]
    if pasted.view is not None:
        pasted = replace(pasted, view=_restated(view_change, pasted.view, new_from_old.T))
    if pasted.projection is not None:
        clip_change = np.linalg.inv(adapters[1]) @ adapters[0]
        pasted = replace(pasted, projection=_restated(clip_change, pasted.projection, view_change))
        if pasted.product is not None:
            pasted = replace(pasted, product=_restated(clip_change, pasted.product, new_from_old.T))
    if pasted.model is not None:
        marks = tuple(vec3(moved(new_from_old, np.array(each))) for each in pasted.marks)
        pasted = replace(pasted, model=_restated(new_from_old, pasted.model, new_from_old.T), marks=marks)
    return replace(changed, pasted=pasted)


def with_transform(pipeline: Pipeline, transform: Transform) -> Document:
    """Place the selected object."""
    return tree_edits.with_node_placed(pipeline, pipeline.selected, transform)


def _rounded(value: float, *, up: bool) -> float:
    """To three significant digits, in one direction."""
    if value == 0:
        return 0.0
    last_digit = 10.0 ** (math.floor(math.log10(abs(value))) - 2)
    return float(f"{(math.ceil if up else math.floor)(value / last_digit) * last_digit:.3g}")


def _planes_around(distances: Array, *, orthographic: bool) -> tuple[float, float] | None:
    """Near and far with a little room about these distances. None when all lie behind a perspective camera."""
    nearest, farthest = float(distances.min()), float(distances.max())
    room = max(0.05 * (farthest - nearest), 0.02 * abs(farthest), 1e-9)
    if orthographic:
        return _rounded(nearest - room, up=False), _rounded(farthest + room, up=True)
    if farthest <= 1e-9:
        return None
    near = max(nearest - room, 0.5 * nearest, farthest / 1000)
    return _rounded(near, up=False), _rounded(farthest + room, up=True)


def with_planes_fitted(pipeline: Pipeline) -> Document:
    """Near and far drawn in around the objects that the side planes let through."""
    document = pipeline.document
    boxes = pipeline.arrangement.boxes
    seen = pipeline.unculled(pipeline.unit_planes[:4])
    distances = (boxes[seen] - document.pose.eye) @ document.pose.forward
    planes = _planes_around(distances, orthographic=pipeline.frustum.orthographic) if seen.any() else None
    if planes is None:
        raise InputError("nothing lies in front of the camera to fit the planes to")
    return projection_edits.with_planes(document, *planes)


def _scene_points(document: Document, scene: Scene) -> Array:
    return moved(BY_NAME[document.convention].world_from(scene.frame), scene.sample)


def with_planes_around(document: Document, scene: Scene, distances: Array | None = None) -> Document:
    """Near and far guessed for a camera that came without them: around these distances, or else the whole scene."""
    if distances is None:
        distances = (_scene_points(document, scene) - document.pose.eye) @ document.pose.forward
    planes = _planes_around(distances, orthographic=document.projection.orthographic)
    near, far = planes or (document.pose.distance / 10, document.pose.distance * 10)
    if not document.projection.orthographic:
        # Drawn right up to the scene, the near plane and its picture would hide it in the world pane.
        near = min(near, _rounded(far / 5, up=False))
    return projection_edits.with_planes(document, near, far)


def with_camera_fitted(document: Document, scene: Scene) -> Document:
    """Step back from the scene, a little above and to one side, until all of it is in the picture."""
    convention = BY_NAME[document.convention]
    points = _scene_points(document, scene)
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = max(float(np.linalg.norm(points - centre, axis=1).max()), 1e-9 * length(centre)) or 1.0
    frustum = document.projection.frustum()
    half_angle = math.radians(min(frustum.fov_deg()) or 60) / 2
    backward = (convention.world_from_physical @ orientation(Angles(20, -18, 0)))[:3, 2]
    eye = centre + backward * 1.05 * radius / math.sin(half_angle)
    return with_planes_around(replace(document, pose=Pose(vec3(eye), vec3(centre), convention.up)), scene)


def camera_index(scene: Scene, name: str) -> int:
    """Find a camera of the scene's file by its name, or by the last part of it."""
    if scene.cameras is None:
        raise InputError("there is no camera file to choose a camera from")
    names = scene.cameras.names
    if name in names:
        return names.index(name)
    endings = [index for index, each in enumerate(names) if each.endswith("/" + name)]
    if len(endings) == 1:
        return endings[0]
    listed = ", ".join(one_line(each, 60) for each in names[:12]) + (f" and {len(names) - 12} more" * (len(names) > 12))
    raise InputError(f"no camera is named {one_line(name)!r}; choose from {listed}")


def with_file_camera(document: Document, scene: Scene, index: int) -> Document:
    """Make one of the file's cameras the live one, with the file's own numbers."""
    cameras = scene.cameras
    if cameras is None:
        raise InputError("the scene has no cameras")
    eye, forward = cameras.eyes[index], cameras.forwards[index]
    ahead = (scene.sample - eye) @ forward
    distance = float(np.median(ahead[ahead > 0])) if (ahead > 0).any() else 1.0
    distance = max(distance, 1e-6 * length(eye), 1e-9)
    pose = Pose(vec3(eye), vec3(eye + distance * forward), vec3(cameras.ups[index]))
    viewport = Viewport.filling(*cameras.resolutions[index].tolist())
    left, right, bottom, top = cameras.bounds[index].tolist()
    aspect = (right - left) / (top - bottom)
    shape: Perspective | OffAxis | Orthographic = OffAxis((left, right, bottom, top))
    if cameras.orthographic[index]:
        shape = Orthographic((left, right, bottom, top))
    elif math.isclose(left, -right, rel_tol=1e-12) and math.isclose(bottom, -top, rel_tol=1e-12):
        shape = Perspective(math.degrees(2 * math.atan(top)), "vertical", aspect)
    linked = math.isclose(aspect, viewport.aspect, rel_tol=1e-9)
    projection = Projection(shape, 1.0, 2.0, reversed_z=document.projection.reversed_z, aspect_linked=linked)
    document = replace(
        document,
        camera=cameras.names[index],
        pose=pose.restated(BY_NAME[document.convention].world_from(scene.frame)),
        projection=replace(projection, distortion=cameras.distortion(index)),
        viewport=viewport,
        pasted=None,
    )
    # A near plane right at the points would cut the nearest few, and tower over the neighbouring cameras.
    depths = bulk_depths(scene, index)
    room = 1 if cameras.orthographic[index] else (0.6, 1)
    document = with_planes_around(document, scene, None if depths is None else depths * room)
    near, far = cameras.planes[index].tolist()
    document = document if math.isnan(near) else projection_edits.with_planes(document, near, far)
    return _carried_as_in_file(document, scene)


def _carried_as_in_file(document: Document, scene: Scene) -> Document:
    """A file's camera hangs from its own node, wherever the user has moved that."""
    carrier = None if scene.tree is None else scene.tree.carriers.get(document.camera or "")
    if carrier is None:
        return replace(document, camera_parent=None)
    convention = BY_NAME[document.convention]
    before = arranged(scene, convention, (), ()).worlds[carrier]
    after = arranged(scene, convention, document.placements, document.parents).worlds[carrier]
    return replace(document, camera_parent=carrier, pose=tree_edits.carried(document.pose, before, after))


def with_source(document: Document, path: str, scene: Scene) -> Document:
    """Show a scene read from a file, in the file's convention: through its first camera, or one fitted to it."""
    document = with_scene(with_convention(document, scene.frame.name), document.scene)
    document = _restaged(document, source=Source(path, scene.frame.name))
    placed = with_camera_fitted(document, scene) if scene.cameras is None else with_file_camera(document, scene, 0)
    return with_markers(placed)
