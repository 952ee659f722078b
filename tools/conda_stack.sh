#!/bin/bash
# Installs packages from conda-forge in a folder, unless it holds just those already.
# Usage: tools/conda_stack.sh FOLDER PACKAGE...
set -euo pipefail
home="$1"
shift
[ "$(cat "$home/installed" 2>/dev/null)" != "$*" ] || exit 0
if ! command -v micromamba >/dev/null; then
    echo "This needs micromamba, to install from conda-forge: $*" >&2
    exit 1
fi
echo "Installing from conda-forge, which takes a few minutes: $*"
rm -rf "$home"
micromamba create -q -y -p "$home" -c conda-forge "$@" >/dev/null
echo "$*" >"$home/installed"
