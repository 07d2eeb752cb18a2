"""Measures the figures of docs/results.md again, and prints them as Markdown. All of it takes about four hours."""

import argparse
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PHOTOS, MARKERS, PAGES = "benchmarks.photos", "benchmarks.markers", "benchmarks.stock_pages"
FLOORS = "benchmarks.floor_photos"
SECTIONS = {  # a module of this package with its arguments, or tests that hold a stated bound
    "headline": ("benchmarks.headline",),
    "gait": ("benchmarks.gait",),
    "hurocup": ("benchmarks.hurocup",),
    "navigation": ("benchmarks.seeds navigation", "benchmarks.navigation", "benchmarks.navigation_frames"),
    "homes": ("benchmarks.homes", "benchmarks.odometry", "benchmarks.long_walk"),
    "penalty": ("benchmarks.seeds penalty", "benchmarks.kick", "benchmarks.penalty"),
    "marathon": ("benchmarks.marathon", "benchmarks.seeds marathon"),
    "sway": ("benchmarks.sway",),
    "photos": (PHOTOS, MARKERS, FLOORS),
    "colour": ("benchmarks.colour", "benchmarks.hsi"),
    "kinematics": ("pytest -q tests/model",),
    "driver": ("benchmarks.hardware", "benchmarks.calibration"),
    "pages": (PAGES,),
    "wbtsim": ("benchmarks.simulator", "pytest -q tests/wbtsim/test_laws.py"),
    "mutants": ("benchmarks.mutants",),
    "benches": ("benchmarks.speed", "benchmarks.scaling", "benchmarks.recording"),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"some of {', '.join(SECTIONS)}; all unless given")
    parser.add_argument("--photos", type=Path, metavar="FOLDER", help="the labelled photographs; see docs/vision.md")
    parser.add_argument("--pages", type=Path, metavar="FILE", help="ROBOTIS' motion_4096.bin; see docs/motions.md")
    flags = parser.parse_args()
    inputs = {PHOTOS: (flags.photos, "--photos FOLDER"), PAGES: (flags.pages, "--pages FILE")}
    inputs[MARKERS] = inputs[FLOORS] = inputs[PHOTOS]
    if unknown := set(flags.sections) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()!r}; choose from {', '.join(SECTIONS)}")
    failed = []
    for section in flags.sections or SECTIONS:
        print(f"## {section}\n", flush=True)
        for command in SECTIONS[section]:
            words = ["-m", *command.split()]
            if command in inputs:
                path, flag = inputs[command]
                if not path:
                    print(f"Not measured: it needs {flag}.\n")
                    continue
                words.append(str(path.resolve()))
            print(f"`python {shlex.join(words)}`\n", flush=True)
            if subprocess.run([sys.executable, *words], cwd=ROOT).returncode:
                failed.append(command)
    if failed:
        sys.exit(f"These did not finish: {', '.join(failed)}")


if __name__ == "__main__":
    main()
