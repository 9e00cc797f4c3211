#!/usr/bin/env bash
# Install the lowest declared version of each dependency, and run the main jobs.
# Usage: check_floors.sh PYTHON [EXTRA...]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$1" -m venv "$work/venv"
shift
cd "$work"
export PATH="$work/venv/bin:$PATH"
unset PYTHONPATH
python "$root/scripts/lowest_versions.py" "$@" >floors.txt
# A copy is built, so that nothing is left in the checkout.
mkdir source
cp -r "$root"/{depparse,pyproject.toml,README.md,LICENSE} source
pip install -q --no-compile -r floors.txt ./source

bash "$root/scripts/run_main_jobs.sh" "$@"
if [[ " $* " == *" cluster "* ]]; then
    pip install -q --no-compile pytest
    cp -r "$root"/{tests,data,pyproject.toml} .
    pytest -q tests/corpus/test_cluster.py
fi
echo "the floors work:" $(cat floors.txt)
