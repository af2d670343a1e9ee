"""Everything that follows from a document, computed once and on demand."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from ..geometry.clipping import ClipVolume, Planes
from ..geometry.conventions import BY_NAME
from ..geometry.depth import DepthBuffer
from ..geometry.distortion import PINHOLE, Distortion
from ..geometry.near_plane import NearPlane, cut_corners
from ..geometry.pose import Angles, angles_of, view_matrix
from ..geometry.projection import projection_matrix
from ..geometry.rays import ray_through
from ..geometry.transforms import IDENTITY, Array, Transform, homogeneous, inverse, moved, read_only, scaling, unit
from ..geometry.window import viewport_matrix
from ..scenes.builtin import built_in
from ..scenes.model import Scene
from ..scenes.pasted_subject import stand_in
from .arrangement import SceneArrangement, arranged, scene_of
from .checks import LARGEST_CELL
from .model import Cells, Document

if TYPE_CHECKING:
    from ..geometry.sight import Sight


def matrix_of(cells: Cells) -> Array:
    return np.array([math.nan if cell is None else cell for cell in cells], dtype=float).reshape(4, 4)


def cells_of(matrix: Array) -> Cells:
    """Anything too large for a GPU's floats counts as not finite."""
    return tuple(cell + 0.0 if abs(cell) <= LARGEST_CELL else None for cell in matrix.ravel().tolist())


class Pipeline:
    """A checked document, the scene read from its source file if it has one, and the matrices of both."""

    def __init__(self, document: Document, imported: Scene | None = None) -> None:
        self.document = document
        # As the file has it. `scene` has the repairs too.
        self.imported = imported if document.source is not None else None
        self.convention = BY_NAME[document.convention]
        self.volume = ClipVolume(self.convention, document.projection.reversed_z)
        self.frustum = document.projection.frustum()

    def with_document(self, document: Document) -> "Pipeline":
        return Pipeline(document, self.imported)

    @property
    def scene(self) -> Scene:
        if self.document.pasted_model is not None:
            return stand_in(self.convention, self.document.pasted_marks)
        if self.imported is None or self.document.source is None:
            return built_in(self.document.scene)
        return scene_of(self.imported, self.document.source)

    @cached_property
    def arrangement(self) -> SceneArrangement:
        if self.document.pasted_model is None:
            return arranged(self.scene, self.convention, self.document.placements, self.document.parents)
        # Marks are in the world already. A model with a NaN in it draws nothing.
        model = IDENTITY if self.document.pasted_marks else self.world_from_local
        model = model if np.isfinite(model).all() else np.diag([0.0, 0.0, 0.0, 1.0])
        boxes = homogeneous(self.scene.boxes) @ model.T
        return SceneArrangement(
            {self.selected: Transform()}, read_only(model[None].copy()), boxes[..., :3], {self.selected: model}
        )

    def world_of(self, node: str) -> Array:
        """An object's or a group's M: its parents' matrices, times its own."""
        return self.arrangement.worlds[node]

    @property
    def camera_parent(self) -> str | None:
        name = self.document.camera_parent
        return name if name is not None and name in self.arrangement.transforms else None

    @property
    def selected(self) -> str:
        names = self.scene.names
        return self.document.selected if self.document.selected in names else names[0]

    @property
    def transform(self) -> Transform:
        """The selected object's, in its parent's frame."""
        return self.arrangement.transforms[self.selected]

    @cached_property
    def angles(self) -> Angles:
        return angles_of(self.document.pose, self.convention)

    @cached_property
    def world_from_local(self) -> Array:
        if (cells := self.document.pasted_model) is not None:
            return read_only(matrix_of(cells))
        return read_only(self.world_of(self.selected) + 0.0)

    @cached_property
    def view_from_world(self) -> Array:
        if (cells := self.document.pasted_view) is not None:
            return read_only(matrix_of(cells))
        return read_only(view_matrix(self.document.pose, self.convention))

    @cached_property
    def clip_from_view(self) -> Array:
        if (cells := self.document.pasted_projection) is not None:
            return read_only(matrix_of(cells))
        plain = self.plain_projection
        return plain if self.near_plane is None else read_only(self.near_plane.projection(plain, self.volume))

    @cached_property
    def plain_projection(self) -> Array:
        """The camera's own P, with near and far square to the view."""
        return read_only(self.document.projection.scale * projection_matrix(self.frustum, self.volume))

    def fitted_near_plane(self) -> NearPlane | None:
        """The camera's oblique near plane, if it has one. An `InputError` says why it cannot have that one."""
        plane = self.document.projection.near_plane
        if plane is None or self.document.pasted_projection is not None:
            return None
        if self.distortion.bends:
            raise InputError("a lens that bends is not drawn through P, so it takes no oblique near plane")
        if (world_from_view := inverse(self.view_from_world)) is None:
            raise InputError("the view has no inverse, so the near plane has no place in it")
        return NearPlane.of(np.array(plane) @ world_from_view, self.plain_projection, self.volume)

    @cached_property
    def near_plane(self) -> NearPlane | None:
        """The live camera's has been checked. A companion that stands on its kept side goes without."""
        try:
            return self.fitted_near_plane()
        except InputError:
            return None

    @property
    def distortion(self) -> Distortion:
        """The lens in use. A box has none, and a pasted projection is shown as it is, unless K came with one."""
        pasted = self.document.pasted
        as_given = pasted is not None and pasted.projection is not None and not pasted.through_lens
        return PINHOLE if as_given or self.frustum.orthographic else self.document.projection.distortion

    @property
    def lens_from_world(self) -> Array:
        """To the axes that lens models use: right, down and forward."""
        return np.asarray(scaling(1, -1, -1) @ self.convention.view_from_physical_view.T @ self.view_from_world)

    @cached_property
    def sight(self) -> "Sight | None":
        """What is seen through a lens that bends. None where the six planes say it all."""
        if not (self.distortion.bends and self.finite) or self.world_from_camera is None:
            return None
        from ..geometry.lens_field import field_of
        from ..geometry.sight import Sight

        field = field_of(self.distortion, self.frustum.bounds_at(1))
        return Sight(field, self.lens_from_world, self.frustum.near, self.frustum.far)

    @cached_property
    def window_from_ndc(self) -> Array:
        return read_only(viewport_matrix(self.document.viewport.rectangle, self.convention))

    @cached_property
    def clip_from_world(self) -> Array:
        if (cells := self.document.pasted_product) is not None:
            return read_only(matrix_of(cells))
        return read_only(self.clip_from_view @ self.view_from_world)

    @cached_property
    def finite(self) -> bool:
        """False when a pasted matrix holds a NaN, so that nothing can be drawn through it."""
        return bool(np.isfinite(self.clip_from_world).all())

    @cached_property
    def planes(self) -> Planes:
        if self.document.pasted_product is not None:
            return Planes.of(self.volume, self.clip_from_world, IDENTITY)
        return Planes.of(self.volume, self.clip_from_view, self.view_from_world)

    @cached_property
    def world_from_camera(self) -> Array | None:
        """Columns: the camera's right, up and backward axes, and the eye. None for a degenerate pasted view."""
        undo = inverse(self.view_from_world)
        if undo is None or np.abs(undo[3] - (0, 0, 0, 1)).max() > 1e-6:
            return None
        return read_only(undo @ self.convention.view_from_physical_view)

    @property
    def row_vectors(self) -> bool:
        chosen = self.document.view.row_vectors
        return self.convention.row_vectors if chosen is None else chosen

    @cached_property
    def reach(self) -> float:
        """The distance at which drawings of the frustum stop: far, or a stand-in for a far at infinity."""
        if not self.frustum.infinite:
            return self.frustum.far
        return max(self.document.projection.far, 1.5 * self.frustum.near)

    @cached_property
    def corners(self) -> tuple[Array, bool] | None:
        """The frustum's (8, 3) corners in the world, ordered as the volume's, and whether the far four are real.

        None when a pasted matrix bounds no volume.
        """
        if self.document.pasted_projection is None and self.world_from_camera is not None:
            if self.near_plane is not None:
                return self._oblique_corners(self.world_from_camera)
            sections = [self.frustum.section(distance) for distance in (self.frustum.near, self.reach)]
            return moved(self.world_from_camera, np.concatenate(sections)), not self.frustum.infinite
        undo = inverse(self.clip_from_world)
        if undo is None:
            return None
        points = homogeneous(self.volume.corners()) @ undo.T
        # A matrix whose depth runs the other way has its real face where the far one should be.
        pairs = zip(points[:4], points[4:], strict=True)
        rays = [ray for a, b in pairs if (ray := ray_through(a, b) or ray_through(b, a)) is not None]
        if len(rays) < 4:
            return None
        closed = all(math.isfinite(ray.reach) for ray in rays)
        ends = [ray.at(ray.reach if closed else abs(self.reach)) for ray in rays]
        return np.array([ray.origin for ray in rays] + ends), closed

    def _oblique_corners(self, world_from_camera: Array) -> tuple[Array, bool]:
        """The tilted far plane seldom meets all four edges. The drawing then stops at far, which it touches."""
        near, far = self.planes.equations[4:]
        starts, ends = (moved(world_from_camera, self.frustum.section(each)) for each in (0.0, self.reach))
        if self.frustum.orthographic:
            # Its two planes are parallel, and its far may be at any distance, 0 included.
            starts = moved(world_from_camera, self.frustum.section(self.frustum.near))
            return cut_corners(starts, ends, near, far, longest=math.inf)
        first, second = homogeneous(starts[0]) @ near, (homogeneous(ends) @ near).max()
        if self.frustum.infinite and second < -first / 2:
            ends = starts + (ends - starts) * 1.5 * first / (first - second)
        return cut_corners(starts, ends, near, far, longest=0 if self.frustum.infinite else 2)

    @cached_property
    def unit_planes(self) -> Array:
        """(6, 4) world planes at a scale that survives float32. With a matrix that is not finite, nothing is inside."""
        if not self.finite:
            return np.tile([0.0, 0.0, 0.0, -1.0], (6, 1))
        equations = self.planes.equations
        sizes = np.abs(equations[:, :3]).max(axis=1)
        sizes = np.where(sizes > 1e-30 * np.abs(equations[:, 3]), sizes, np.abs(equations[:, 3]))
        return np.asarray(equations / np.where(sizes > 0, sizes, 1.0)[:, None])

    def unculled(self, planes: Array) -> np.ndarray:
        """For each object, whether no single one of these planes has its whole box outside."""
        inside = homogeneous(self.arrangement.boxes) @ planes.T >= 0
        return np.asarray(np.all(np.any(inside, axis=1), axis=-1))

    @cached_property
    def in_view(self) -> np.ndarray:
        """For each object, whether its box survives frustum culling, or is seen through a lens that bends."""
        if self.sight is None:
            return self.unculled(self.unit_planes)
        return self.sight.sees_boxes(self.scene.boxes, self.arrangement.world_from_mesh)

    def sees(self, world: Array) -> np.ndarray:
        """For (..., 4) points with w > 0, whether each is in the picture and between near and far."""
        if self.sight is None:
            return np.asarray((world @ self.unit_planes.T >= 0).all(axis=-1))
        return self.sight.sees(world)

    def objects_in_view(self) -> tuple[int, int]:
        """How many objects survive frustum culling, and how many there are. Floors don't count."""
        counted = [not each.backdrop for each in self.scene.objects]
        return int(self.in_view[counted].sum()), sum(counted)

    @property
    def depth_span(self) -> tuple[float, float]:
        """The distances of the frustum's two ends as drawn, for a pasted matrix too."""
        if self.document.overridden and self.corners is not None:
            near, far = (self.convention.forward * moved(self.view_from_world, self.corners[0][[0, 4]])[:, 2]).tolist()
            if abs(far - near) > 1e-30:
                return near, far
        if self.near_plane is not None and self.corners is not None:
            distances = self.convention.forward * moved(self.view_from_world, self.corners[0])[:, 2]
            return float(distances.min()), float(distances.max())
        return self.frustum.near, self.reach

    @property
    def probe_point(self) -> Array:
        """With w = 1, or 0 for a direction."""
        return homogeneous(self.document.probe.point, 0.0 if self.document.probe.direction else 1.0)

    @property
    def probe_world(self) -> Array:
        return self.document.probe.scale * self.probe_point

    @property
    def depth_buffer(self) -> DepthBuffer:
        """The buffer that the viewport draws into. A w-buffer expects w to run up to the far plane."""
        study = self.document.depth
        w_buffer = study.w_buffer and not self.frustum.orthographic
        return DepthBuffer(self.frustum, self.volume, study.format, self.reach if w_buffer else None)

    @property
    def forward(self) -> Array:
        """The view direction in the world."""
        camera = self.world_from_camera
        return self.document.pose.forward if camera is None else unit(-camera[:3, 2])
