#!/bin/bash
# Runs QGIS's own Qt6 migration script on a copy of the source, and fails if it changes anything.
# The script comes from Debian 13's source package of QGIS, so this needs root on Debian 13.
set -euo pipefail
cd "$(dirname "$0")/.."
if ! grep -q VERSION_CODENAME=trixie /etc/os-release; then
    exec tools/other_debian.sh tools/qt6_check.sh
fi
tools/setup.sh
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends xz-utils bzip2 \
    python3-tokenize-rt python3-pyqt6{,.qsci,.qtsvg,.qtquick} >/dev/null
cache="${UNCLOUDED_ROOTS:-/var/cache/unclouded}/qt6"
if [ ! -e "$cache/pyqt5_to_pyqt6.py" ]; then
    mkdir -p "$cache/sources" "$cache/lists/partial"
    # Source lists of its own leave the system's as they are.
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Release: trixie' |
        sort -u >"$cache/sources/qgis.list"
    apt=(apt-get -qq -o Dir::Etc::sourcelist=- -o "Dir::Etc::sourceparts=$cache/sources"
        -o "Dir::State::lists=$cache/lists")
    "${apt[@]}" update
    (cd "$cache" && "${apt[@]}" source --download-only qgis)
    tar -xf "$cache"/qgis_*.orig.tar.* --wildcards -O '*/pyqt5_to_pyqt6/pyqt5_to_pyqt6.py' >"$cache/part"
    mv "$cache/part" "$cache/pyqt5_to_pyqt6.py"
    rm "$cache"/qgis_*
fi
copy="$(mktemp -d)"
trap 'rm -rf "$copy"' EXIT
parts=(__init__.py plugin.py resources.py algorithms ui)
cp -r "${parts[@]}" "$copy"
# A known fault, to show that the script is at work.
echo 'from qgis.PyQt.QtCore import Qt; Qt.AlignLeft' >"$copy/canary.py"
# This QGIS brings Qt5's classes, which hide Qt6's from the script. So it also runs without QGIS.
for prelude in pass "sys.modules['qgis'] = None"; do
    PYTHONPATH="$cache" QT_QPA_PLATFORM=offscreen /usr/bin/python3 -c \
        "import sys; $prelude; import pyqt5_to_pyqt6 as script; script.main()" "$copy" 2>>"$copy/notes"
done
for part in "${parts[@]}"; do diff -ru "$part" "$copy/$part"; done
cat "$copy/notes"
grep -q AlignmentFlag "$copy/canary.py"
[ ! -s "$copy/notes" ]
echo "QGIS's Qt6 script changes nothing."
