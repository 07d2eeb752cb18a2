"""Measures the figures of docs/results.md again, and prints them as Markdown. All of it takes about two hours."""

import argparse
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PHOTOS = "benchmarks.photos"
SECTIONS = {  # a module of this package with its arguments, or tests that hold a stated bound
    "gait": ("benchmarks.gait",),
    "navigation": ("benchmarks.seeds navigation", "benchmarks.navigation", "benchmarks.navigation_frames"),
    "penalty": ("benchmarks.seeds penalty", "benchmarks.kick", "benchmarks.penalty"),
    "marathon": ("benchmarks.marathon", "benchmarks.seeds marathon"),
    "sway": ("benchmarks.sway",),
    "photos": (PHOTOS,),
    "colour": ("benchmarks.colour",),
    "kinematics": ("pytest -q tests/model",),
    "driver": ("benchmarks.hardware",),
    "wbtsim": ("benchmarks.simulator", "pytest -q tests/wbtsim/test_laws.py"),
    "benches": ("benchmarks.speed", "benchmarks.scaling", "benchmarks.recording"),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"some of {', '.join(SECTIONS)}; all unless given")
    parser.add_argument("--photos", type=Path, metavar="FOLDER", help="the labelled photographs; see docs/vision.md")
    flags = parser.parse_args()
    if unknown := set(flags.sections) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()!r}; choose from {', '.join(SECTIONS)}")
    failed = []
    for section in flags.sections or SECTIONS:
        print(f"## {section}\n", flush=True)
        for command in SECTIONS[section]:
            words = ["-m", *command.split()]
            if command == PHOTOS:
                if not flags.photos:
                    print("Not measured: it needs --photos FOLDER.\n")
                    continue
                words.append(str(flags.photos.resolve()))
            print(f"`python {shlex.join(words)}`\n", flush=True)
            if subprocess.run([sys.executable, *words], cwd=ROOT).returncode:
                failed.append(command)
    if failed:
        sys.exit(f"These did not finish: {', '.join(failed)}")


if __name__ == "__main__":
    main()
