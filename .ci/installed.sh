#!/usr/bin/env bash
# Installs darwinop outside the checkout, first from a wheel and then from git, and runs it in an empty folder.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=${1:?usage: installed.sh SCRATCH_FOLDER}

"$checkout/.venv/bin/python" -m build --outdir "$scratch/dist" "$checkout" >/dev/null
"$checkout/.venv/bin/python" -m venv "$scratch/installed"
bin=$scratch/installed/bin
for source in "$scratch"/dist/*.whl "git+file://${checkout// /%20}"; do
    "$bin/pip" uninstall --quiet --yes darwinop 2>/dev/null
    "$bin/pip" install --quiet --no-compile "$source"
    (cd "$(mktemp -d -p "$scratch")" && "$bin/darwinop" run home)
    [[ $source != *.whl ]] || (cd "$(mktemp -d -p "$scratch")" && PATH=$bin:$PATH bash "$checkout/.ci/tutorial.sh")
done

# The sample task, as a package of its own, and the sample planner.
cd "$(mktemp -d -p "$scratch")"
"$bin/darwinop" examples .
"$bin/pip" install --quiet ./fetch_task
"$bin/darwinop" run fetch
"$bin/darwinop" bench fetch --seeds 1-4 --min-success 0.75
"$bin/darwinop" run navigation --planner potential_field.py:PotentialField
