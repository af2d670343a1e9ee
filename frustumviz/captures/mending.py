"""A capture with the faults that checking finds put right."""

from ..scenes.model import Scene
from ..scenes.repairs import repaired
from .checking import check


def mended(scene: Scene) -> tuple[Scene, list[str]]:
    """With a sentence for each fault that was repaired, and for each doubt or fault that is left."""
    report = check(scene)
    lines = [f"Repaired: {each.message}" for each in report.findings if each.severity == "fault" and each.repairs]
    if report.repairs:
        scene = repaired(scene, report.repairs)
        report = check(scene)
    left = [f"Not repaired: {each.message}" for each in report.findings if each.severity != "note"]
    return scene, [*lines, *left] or [f"Nothing was repaired. {report.verdict.sentence}"]
