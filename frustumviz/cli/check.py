"""`frustumviz check`: whether a capture's cameras are right, and if not, what was mistaken."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from ..captures.checking import check
from ..captures.report import Report
from ..errors import blaming
from ..formats.capture_file import capture_at
from ..scenes.model import Scene
from .strict_json import strict


def declare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a camera file, a capture's folder, or a document that shows one")
    add("--all", action="store_true", help="judge every camera of a large capture, instead of a sample")
    add("--json", action="store_true", help="print strict JSON; what is infinite or undefined is null")


def _fields(report: Report, scene: Scene) -> dict[str, Any]:
    names = scene.cameras.names if scene.cameras else ()
    findings = [
        {
            "code": each.code,
            "severity": each.severity,
            "message": each.message,
            "cameras": [names[index] for index in each.cameras],
            "repairable": each.severity == "fault" and bool(each.repairs),
        }
        for each in report.findings
    ]
    return {
        "verdict": report.verdict._asdict(),
        "findings": findings,
        "cameras": len(names),
        "reprojection_px": report.reprojection_px,
        "evidence": report.evidence,
        "notes": scene.notes,
    }


def _print_text(report: Report) -> None:
    print(f"{report.verdict.status.capitalize()}: {report.verdict.sentence}")
    for finding in report.findings:
        if finding.message != report.verdict.sentence and not (finding.repairs and finding.severity == "fault"):
            print(f"\n{finding.code}: {finding.message}")
    if report.repairs:
        print("\n`frustumviz convert FILE OUT --to colmap|nerf|gltf --repair` writes a repaired copy.")


def run(options: Namespace) -> int:
    scene, _ = capture_at(options.file)
    with blaming(options.file):
        report = check(scene, every_camera=options.all)
    if options.json:
        print(json.dumps(strict(_fields(report, scene)), allow_nan=False))
    else:
        _print_text(report)
    return int(report.verdict.status == "fault")
