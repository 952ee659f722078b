#!/bin/bash
# Runs the project's Python with the checkout importable as `unclouded`, whatever its folder's name.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
links="$(mktemp -d)"
trap 'rm -rf "$links"' EXIT
ln -s "$root" "$links/unclouded"
export PYTHONPATH="$links${PYTHONPATH:+:$PYTHONPATH}" MYPYPATH="$links"
export QT_QPA_PLATFORM="${QT_QPA_PLATFORM:-offscreen}"
"${UNCLOUDED_PYTHON:-$root/.venv/bin/python}" "$@"
