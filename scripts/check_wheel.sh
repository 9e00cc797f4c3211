#!/usr/bin/env bash
# Build a wheel, install it without extras outside the checkout, and run the main jobs from it.
# Usage: check_wheel.sh PYTHON [REQUIREMENT]. A requirement, such as git+file:///path/to/clone,
# is installed in place of the wheel.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$1" -m venv "$work/venv"
if [ $# -lt 2 ]; then
    "$1" -m build --outdir "$work/dist" "$root" >"$work/build.log" 2>&1 ||
        { cat "$work/build.log"; exit 1; }
    set -- "$1" "$work"/dist/*.whl
fi
cd "$work"
export PATH="$work/venv/bin:$PATH"
pip install -q --no-compile "$2"

depparse parse --text "She didn't eat the cake with a fork." -o cake.conllu
grep -q $'\tcake\tNOUN\t.*\t4\tobj\t' cake.conllu
depparse show --help >/dev/null
depparse compare "$root/data/sample.conllu" --html report.html >/dev/null
depparse convert "$root/data/sample.mrg" -o converted.conllu
depparse eval converted.conllu converted.conllu >/dev/null
depparse grammar parse --text "The dog barked." | grep -q "(NP"
if depparse train "$root/data/sample.conllu" --kind neural -o model 2>error.txt; then exit 1; fi
grep -q 'pip install' error.txt
echo "the install works"
