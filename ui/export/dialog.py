"""The export dialog: options, a preview, and the job's progress."""

from collections.abc import Callable, Generator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPalette
from PySide6.QtWidgets import QDialog, QFileDialog, QProgressBar, QSlider, QWidget

from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.style import Style
from frustumviz.errors import CancelledError, InputError, blaming
from frustumviz.exporting import FORMATS, SUBJECTS, Request, check_scene, check_size, format_of, frames_of
from frustumviz.panes.animations import Frame
from frustumviz.text import one_line

from .. import settings
from ..overrides import contained
from ..painting.primitives import colour
from ..photos import loader
from ..slices import slicer
from ..widgets.parts import button, column, holding, label, row, sentence, set_role
from .clipboard import copy_request
from .options import Options
from .preview import Preview
from .raster import bands_in_steps, with_its_photos
from .saving import export, sheet_for

_PREVIEW_DELAY_MS = 40
_NOTES = {
    "png": "The document is kept inside the PNG: open the picture to get this camera back.",
    "svg": "Vectors and real text. They have no depth buffer, so they show no z-fighting.",
    "pdf": "Vectors and real text, at 96 pixels to the inch. They have no depth buffer, so they show no z-fighting.",
}


class ExportDialog(QDialog):
    # A sentence for the status bar.
    exported = Signal(str)

    def __init__(self, parent: QWidget | None, pipeline: Pipeline, style: Style, subject: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a figure")
        self.setAccessibleName("Export a figure")
        self._pipeline = pipeline
        self._frames: list[Frame] = []
        self._request: Request | None = None
        self._busy = self._cancelled = False

        self.options, self.preview = Options(pipeline, style, subject, settings.preferences().export), Preview()
        self.options.setFixedWidth(270)
        self.moment = QSlider(Qt.Orientation.Horizontal)
        self.moment.setAccessibleName("Frame to preview")
        # Its knob has the colour of a button, which is lost on a dark panel.
        knob = self.moment.palette()
        knob.setColor(QPalette.ColorRole.Button, colour(style.accent))
        self.moment.setPalette(knob)
        self._scrubber = holding(row(label("Frame"), self.moment))
        self.message = label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.message.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress")
        self.progress.setTextVisible(False)
        self.progress.setFixedSize(200, 10)
        self.progress.hide()
        self.copy = button("Copy", "Copy it to the clipboard as a picture", self._copy)
        self.cancel = button("Cancel", "Stop the export, or close this dialog", self.reject)
        self.save = button("Save…", "Save it to a file", self._save, "primary")
        for each in (self.copy, self.cancel, self.save):
            each.setMinimumWidth(76)
        top = row(column(self.options, None), (column(self.preview, self._scrubber, spacing=6), 1), spacing=16)
        bottom = row((self.message, 1), self.progress, self.copy, self.cancel, self.save, spacing=8)
        self.setLayout(column((top, 1), bottom, spacing=12, margin=14))
        self.save.setDefault(True)
        self.resize(1040, 540)

        # Typing and dragging would otherwise draw a picture for each key and each pixel.
        self._soon = QTimer(self, singleShot=True, interval=_PREVIEW_DELAY_MS)
        self._soon.timeout.connect(self._draw)
        self.options.changed.connect(self._read)
        self.preview.resized.connect(self._draw_soon)
        self.moment.valueChanged.connect(self._draw_soon)
        loader().arrived.connect(self._draw_soon)
        self._read()

    def _say(self, text: str, role: str = "muted") -> None:
        set_role(self.message, role)
        self.message.setText(one_line(text, 400))

    def _enable(self) -> None:
        request = None if self._busy else self._request
        self.save.setEnabled(request is not None)
        self.copy.setEnabled(request is not None and request.format != "gif")
        for part in (self.options, self._scrubber):
            part.setEnabled(not self._busy)
        self.progress.setVisible(self._busy)

    def _refuse(self, error: InputError) -> None:
        self._request = None
        slicer().cancel(self)
        self._say(sentence(str(error)), "error")
        self.preview.fade()
        self._enable()

    def _read(self) -> None:
        self._scrubber.setVisible(self.options.format.currentData() == "gif")
        try:
            request = self.options.request()
            check_size(request.size, request.format)
            check_scene(self._pipeline, request)
            self._frames = frames_of(self._pipeline, request) if request.format == "gif" else []
        except InputError as error:
            self._refuse(error)
            return
        self._request = request
        self.moment.setMaximum(max(0, len(self._frames) - 1))
        seconds = sum(frame.milliseconds for frame in self._frames) / 1000
        self._say(_NOTES.get(request.format, f"{len(self._frames)} frames, {seconds:.1f} seconds, in a loop."))
        self._enable()
        self._draw_soon()

    def _draw_soon(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _draw(self) -> None:
        request, pipeline = self._request, self._pipeline
        if request is None or self._busy or not self.isVisible():
            return
        if self._frames:
            pipeline = pipeline.with_document(self._frames[self.moment.value()].document)
        slicer().begin(self, self._previewed(pipeline, request))

    def _previewed(self, pipeline: Pipeline, request: Request) -> Generator[None, None, None]:
        size = self.preview.fitted(request.size)
        try:
            sheet = sheet_for(pipeline, request)
            for step in bands_in_steps(with_its_photos(sheet, size[0] / sheet.size[0], None), size, 2, size[1]):
                if isinstance(step, QImage):
                    self.preview.display(step, request.look)
                yield
        except InputError as error:
            self._refuse(error)

    def _report(self, share: float) -> None:
        """The job runs on this thread, which owns the OpenGL context, so it lets events through as it goes."""
        self.progress.setValue(round(100 * share))
        QCoreApplication.processEvents()
        if self._cancelled:
            raise CancelledError

    def _run(self, doing: str, job: Callable[[], str]) -> None:
        self._busy, self._cancelled = True, False
        slicer().cancel(self)
        self._say(doing)
        self.progress.setValue(0)
        self._enable()
        self.cancel.setFocus()
        try:
            outcome = job()
        except CancelledError:
            self._say("Cancelled. Nothing was written.")
        except InputError as error:
            self._say(str(error), "error")
        else:
            self.exported.emit(outcome)
            self.accept()
        finally:
            self._busy = False
            self._enable()
            self._draw_soon()

    @contained
    def reject(self) -> None:
        """Cancel, Escape and the window's close button stop a running job first."""
        if self._busy:
            self._cancelled = True
        else:
            super().reject()

    def _copy(self) -> None:
        if (request := self._request) is not None:
            self._run("Copying…", lambda: self._copied(request))

    def _copied(self, request: Request) -> str:
        outcome = copy_request(self._pipeline, request, self._report)
        settings.remember(export=self.options.choices(request))
        return outcome

    def _save(self) -> None:
        if (request := self._request) is None:
            return
        suggested = Path(settings.preferences().export_folder) / f"frustum-{request.subject}.{request.format}"
        kinds = f"{FORMATS[request.format]} (*.{request.format})"
        name, _ = QFileDialog.getSaveFileName(self, "Save the figure", str(suggested), kinds)
        if name:
            self._run("Saving…", lambda: self._write(request, Path(name)))

    def _write(self, request: Request, path: Path) -> str:
        if not path.suffix:
            path = path.parent / f"{path.name}.{request.format}"
            # The file chooser asked about the name as typed, not about this one.
            if path.exists():
                raise InputError(f"{path}: already exists; to replace it, choose it by its whole name")
        with blaming(path):
            request = replace(request, format=format_of(path))
        export(self._pipeline, request, path, self._report)
        settings.remember(export_folder=str(path.parent), export=self.options.choices(request))
        width, height = request.size
        return f"Saved “{SUBJECTS[request.subject].title}” as {one_line(path.name)}, {width} × {height} pixels."
