"""The three panes that show the scene: the world, the NDC cube and the viewport."""

import math

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from frustumviz.controls.kinds import needs_pose, needs_projection
from frustumviz.document import projection_edits
from frustumviz.document.model import WORLD_STAGE, Observer
from frustumviz.document.pipeline import Pipeline
from frustumviz.geometry import pose
from frustumviz.panes import observer
from frustumviz.panes.kinds import CUBE, VIEWPORT, WORLD, PaneKind, scrubbed_stage
from frustumviz.panes.morph import VIEW
from frustumviz.panes.rigid import held_observer
from frustumviz.panes.stages import Stage
from frustumviz.panes.viewport import screen_of

from ..overrides import contained
from ..store import Store
from .gl_pane import GLPane


class OrbitPane(GLPane):
    hint = "Drag to orbit, Shift-drag to pan, scroll to zoom, click to pick"
    looking_hint = "Drag to orbit, Shift-drag to pan, scroll to zoom"

    def __init__(self, store: Store, kind: PaneKind = CUBE) -> None:
        super().__init__(store, kind)

    def _stage(self, pipeline: Pipeline | None = None) -> Stage:
        return (self.kind.stage or scrubbed_stage)(
            pipeline or self.store.pipeline, self.logical_size(), self.store.look
        )

    def _observer(self) -> tuple[str, Observer]:
        """Which of the view's observers this pane is seen by now."""
        name = self._stage().seen_by
        return name, observer.OBSERVERS[name](self.store.pipeline)

    def _rigid_stage(self) -> Stage:
        """The nearest one that the world's observer alone decides."""
        pipeline = self.store.pipeline
        return self._stage(pipeline.with_document(replace(pipeline.document, stage=min(pipeline.document.stage, VIEW))))

    def _pan(self, right: float, down: float) -> None:
        (name, now), size = self._observer(), self.logical_size()
        stage = self._rigid_stage() if name == "world" else self._stage()
        shift = stage.vantage.shift(right / size[1], down / size[1])
        if name == "world":
            self.store.set_view(moving=True, world=held_observer(self.store.pipeline, stage, size, shift))
        else:
            self.store.set_view(moving=True, **{name: observer.panned(now, shift)})

    def dragged(self, right: float, down: float, *, panning: bool) -> None:
        if panning:
            self._pan(right, down)
        else:
            name, now = self._observer()
            self.store.set_view(moving=True, **{name: observer.orbited(now, right, down)})

    def zoomed(self, factor: float) -> None:
        name, now = self._observer()
        if name == "world" and now.auto_fit:
            now = held_observer(self.store.pipeline, self._rigid_stage(), self.logical_size())
        self.store.set_view(moving=True, **{name: observer.zoomed(now, factor)})

    def frame(self) -> None:
        """Show the whole subject again, from the usual side."""
        self.store.set_view(moving=False, **{self._observer()[0]: None})

    def look_from(self, side: str) -> None:
        (name, now), (yaw, pitch) = self._observer(), observer.VIEWS[side]
        usual = {"world": now, "cube": observer.CUBE, "window": observer.WINDOW}[name]
        # At View, the sides are those of the camera.
        yaw -= self._rigid_stage().vantage.yaw_deg - now.yaw_deg if name == "world" else 0
        turned = replace(usual, yaw_deg=yaw, pitch_deg=pitch, parallel=True)
        fitted = observer.framed(self.store.pipeline, turned) if name == "world" else turned
        self.store.set_view(moving=False, **{name: fitted})


class WorldPane(OrbitPane):
    hint = "Drag the rings to move the camera and its planes. Drag to orbit, Shift-drag to pan, scroll to zoom"

    def __init__(self, store: Store) -> None:
        super().__init__(store, WORLD)
        # While a ring is dragged: the observer that holds the pane still, and the one to go back to.
        self._held: tuple[Observer, Observer] | None = None

    @contained
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Room that was made during a drag would move the ring from under the pointer, so it waits for the end."""
        at, (name, now) = self._where(event), self._observer()
        on_ring = event.button() == Qt.MouseButton.LeftButton and self.drawing.handle_near(at.x(), at.y()) is not None
        if on_ring and name == "world" and now.auto_fit and self.store.document.stage == WORLD_STAGE:
            self._held = held_observer(self.store.pipeline, self._stage(), self.logical_size()), now
            self.store.set_view(world=self._held[0])
        super().mousePressEvent(event)

    @contained
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self._held is not None and self.store.document.view.world == self._held[0]:
            self.store.set_view(world=self._held[1])
        self._held = None


class ViewportPane(GLPane):
    hint = "Drag to look around, scroll to zoom the lens, click to pick"

    def __init__(self, store: Store) -> None:
        super().__init__(store, VIEWPORT)

    def looks(self) -> tuple[object, ...]:
        style, highlight, rough = super().looks()
        return (style, highlight if self._drawn is not None and highlight in self._drawn[1].handles else None, rough)

    def dragged(self, right: float, down: float, *, panning: bool) -> None:
        """The picture follows the pointer."""
        if not self.kind.editable:
            return
        pipeline = self.store.pipeline
        if (reason := needs_pose(pipeline)) is not None:
            self.store.said.emit(reason, True)
            return
        document, angles = pipeline.document, pipeline.angles
        height = screen_of(pipeline, self.logical_size(), self.store.look).scale * document.viewport.height
        per_pixel = (pipeline.frustum.fov_deg()[1] or 30.0) / max(height, 40.0)
        cos, sin = math.cos(math.radians(angles.roll)), math.sin(math.radians(angles.roll))
        yaw = angles.yaw + per_pixel * (right * cos + down * sin)
        pitch = max(-90.0, min(90.0, angles.pitch + per_pixel * (down * cos - right * sin)))
        turned = pose.turned(document.pose, angles._replace(yaw=yaw, pitch=pitch), pipeline.convention)
        self.store.attempt(lambda: replace(document, pose=turned), "Look around", moving=True)

    def zoomed(self, factor: float) -> None:
        if not self.kind.editable:
            return
        if (reason := needs_projection(self.store.pipeline)) is not None:
            self.store.said.emit(reason, True)
        else:
            self.store.attempt(lambda: projection_edits.zoomed(self.store.document, factor), "Zoom", moving=True)
