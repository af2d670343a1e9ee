"""SVG and PDF files as pixels, by readers that are not ours."""

import shutil
import subprocess

import pytest
from PIL import Image, ImageQt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer


def poppler(*arguments):
    if shutil.which(arguments[0]) is None:
        pytest.skip(f"needs {arguments[0]}, from Poppler")
    return subprocess.run(arguments, check=True, capture_output=True, encoding="utf-8").stdout


def rasterised(path, size=(960, 540)):
    if path.suffix == ".pdf":
        # It moves letters to whole pixels, so it is given small ones.
        poppler("pdftoppm", "-r", "288", "-singlefile", path, path.with_suffix(""))
        with Image.open(uncompressed := path.with_suffix(".ppm")) as image:
            reduced = image.reduce(3).convert("RGBA")
        uncompressed.unlink()
        return reduced
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(path)).render(painter)
    return ImageQt.fromqimage(image)
