"""File > Export cameras: the format, the place, and what will be lost, before anything is written."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication, Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QFileDialog, QLineEdit, QMessageBox, QProgressBar, QWidget

from frustumviz.errors import CancelledError, InputError, Progress
from frustumviz.formats.photos.folders import folders_up_to_project
from frustumviz.formats.writers.saving import TARGETS, ExistsError, Plan, Saved, planned, save
from frustumviz.scenes.model import Scene
from frustumviz.text import one_line

from ..jobs import Job
from ..overrides import contained
from ..widgets.parts import button, column, label, row, rule, scrolling, sentence, set_role

_TITLE = "Export cameras"


class CamerasDialog(QDialog):
    # A sentence for the status bar.
    exported = Signal(str)

    def __init__(self, parent: QWidget | None, scene: Scene, source: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(_TITLE)
        self.setAccessibleName(_TITLE)
        self._scene, self._source = scene, source
        self._running: tuple[Job[Any], Callable[[Any], None]] | None = None
        self._writing = self._planned = False
        self._suggested = ""

        self.format, self.place = QComboBox(), QLineEdit()
        self.format.setAccessibleName("Format")
        self.place.setAccessibleName("Where to write")
        for name, target in TARGETS.items():
            self.format.addItem(target.title, name)
        from_colmap = scene.cameras and scene.cameras.photos and scene.cameras.photos.tool == "colmap"
        self.format.setCurrentIndex(self.format.findData("nerf" if from_colmap else "colmap"))
        self._kind, self._browse = label(), button("Choose…", "Choose where to write", self._choose)
        self.summary, self.losses = label(role="strong"), label(wrap=True)
        self.losses.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.message, self.progress = label(role="muted", wrap=True), QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedHeight(10)
        self.cancel = button("Cancel", "Stop the export, or close this dialog", self.reject)
        self.export = button("Export", "Write the cameras, the points and the photos", self._export, "primary")
        for each in (self._browse, self.cancel, self.export):
            each.setMinimumWidth(76)
        heads = (label("Format"), self._kind)
        for head in heads:
            head.setFixedWidth(self.fontMetrics().horizontalAdvance("Format") + 12)
        choices = column(row(heads[0], (self.format, 1)), row(heads[1], (self.place, 1), self._browse), spacing=8)
        bottom = row((self.progress, 1), None, self.cancel, self.export, spacing=8)
        parts = (choices, rule(), self.summary, (scrolling(self.losses), 1), self.message, bottom)
        self.setLayout(column(*parts, spacing=10, margin=14))
        self.export.setDefault(True)
        self.resize(620, 320)

        self._watch = QTimer(self, interval=30)
        self._watch.timeout.connect(self._look)
        self.format.currentIndexChanged.connect(self._plan)
        self.place.textChanged.connect(self._enable)
        if (app := QCoreApplication.instance()) is not None:
            app.aboutToQuit.connect(self._stop)
        self._plan()

    @property
    def busy(self) -> bool:
        return self._running is not None

    @property
    def _to(self) -> str:
        return str(self.format.currentData())

    def _free_place(self, folder: Path | None = None) -> Path:
        """Named for the input, and by default beside it, which is on the disk where its photos can be linked."""
        source, photos = self._source, self._scene.cameras and self._scene.cameras.photos
        if photos and photos.tool != "gltf":
            source = folders_up_to_project(photos.folder.resolve(), photos.tool)[-1]
        name, suffix = source.name if source.is_dir() else source.stem, "".join(TARGETS[self._to].suffixes[:1])
        stem = name if suffix else f"{name}-{self._to}"
        places = ((folder or source.parent) / f"{stem}{f'-{n}' * (n > 1)}{suffix}" for n in range(1, 1000))
        return next((each for each in places if not each.exists()), source.parent / stem)

    def _say(self, text: str, role: str = "muted") -> None:
        set_role(self.message, role)
        self.message.setText(one_line(text, 400))
        self.message.setVisible(bool(text))

    def _enable(self) -> None:
        self.export.setEnabled(self._planned and not self._writing and bool(self.place.text().strip()))
        for part in (self.format, self.place, self._browse):
            part.setEnabled(not self._writing)
        self.progress.setVisible(self.busy)

    def _stop(self) -> None:
        if self._running is not None:
            self._running[0].cancelled = True

    def _start(self, work: Callable[[Progress], Any], done: Callable[[Any], None], *, writing: bool) -> None:
        """The program waits for a writing thread at its end, so that the thread can tidy up."""
        self._stop()
        self._running, self._writing = (Job(work, daemon=not writing), done), writing
        self.progress.setValue(0)
        self._watch.start()
        self._enable()

    def _look(self) -> None:
        if self._running is None:
            return
        job, done = self._running
        self.progress.setValue(round(100 * job.share))
        if not job.result.done():
            return
        self._watch.stop()
        self._running, self._writing = None, False
        self._enable()
        try:
            done(job.result.result())
        except CancelledError:
            self._say("Cancelled. Nothing was written.")
        except ExistsError as error:
            self._say("")
            question = f"{one_line(str(error), 400)}. Replace?"
            buttons = QMessageBox.StandardButton
            if QMessageBox.question(self, _TITLE, question, buttons.Yes | buttons.No, buttons.No) == buttons.Yes:
                self._export(replace=True)
        except InputError as error:
            if not self._planned:
                self.summary.clear()
            self._say(sentence(f"{'Not exported. ' * self._planned}{error}"), "error")

    def _plan(self) -> None:
        self._kind.setText("File" if TARGETS[self._to].suffixes else "Folder")
        if self.place.text() in ("", self._suggested):
            self._suggested = str(self._free_place())
            self.place.setText(self._suggested)
        self._planned = False
        self.summary.setText("Measuring what the format can hold…")
        self.losses.clear()
        self._say("These are the file's cameras, with any repairs. Changes to the live camera are not written.")
        self._start(partial(planned, self._scene, self._to), self._show, writing=False)

    def _show(self, plan: Plan) -> None:
        self._planned = True
        self.summary.setText(f"{plan.summary} will be written.")
        self.losses.setText("\n\n".join(one_line(note, 600) for note in plan.notes) or "Nothing is lost.")
        self._enable()

    def _choose(self) -> None:
        if suffixes := TARGETS[self._to].suffixes:
            kinds = f"{TARGETS[self._to].title} ({' '.join(f'*{each}' for each in suffixes)})"
            unasked = QFileDialog.Option.DontConfirmOverwrite
            name = QFileDialog.getSaveFileName(self, _TITLE, self.place.text(), kinds, options=unasked)[0]
        else:
            name = QFileDialog.getExistingDirectory(self, _TITLE, str(Path(self.place.text()).parent))
        if name:
            self.place.setText(name)

    def _export(self, *, replace: bool = False) -> None:
        text, suffixes = self.place.text().strip(), TARGETS[self._to].suffixes
        path = Path.home() / text[2:] if text.startswith(("~/", "~\\")) else Path(text)
        # A desktop program's working folder could be anywhere.
        path = self._free_place().parent / path
        if suffixes and not path.suffix:
            path = self._free_place(path) if path.is_dir() else Path(f"{path}{suffixes[0]}")
        work = partial(save, self._scene, path, self._to, source=self._source, replace=replace)
        self._say("Writing…")
        self._start(lambda progress: work(progress=progress), self._finish, writing=True)
        self.cancel.setFocus()

    def _finish(self, saved: Saved) -> None:
        self.exported.emit(saved.sentence)
        self.accept()

    @contained
    def reject(self) -> None:
        """Cancel, Escape and the close button first stop an export that is being written."""
        self._stop()
        if not self._writing:
            super().reject()
