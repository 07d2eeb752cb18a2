#!/usr/bin/env bash
# Follows docs/tutorial.md in the current folder, with the darwinop that is on PATH.
# It leaves out the commands that need Webots or two terminals; tests/runner/test_tutorial.py has those.
set -euo pipefail
page=$(cd "$(dirname "$0")/.." && pwd)/docs/tutorial.md

commands=$(awk '/^```/ { inside = ($0 == "```sh"); next } inside' "$page" | grep -Ev 'sim webots|darwinop (open|emulate|robot) ')
bash -euxc "$commands"
test -s my_robot/runs/greet/report.html
grep -q PotentialField my_robot/runs/comparison/results.csv
