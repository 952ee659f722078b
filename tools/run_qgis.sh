#!/bin/bash
# Opens QGIS with this checkout enabled in a scratch profile. Arguments are passed to QGIS.
# UNCLOUDED_ENABLED=false leaves it installed but off. UNCLOUDED_QGIS_BIN is another QGIS's folder.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
profiles="$(mktemp -d)"
trap 'rm -rf "$profiles"' EXIT
profile="$profiles/profiles/default"
mkdir -p "$profile/python/plugins" "$profile/QGIS"
ln -s "$root" "$profile/python/plugins/unclouded"
cat >"$profile/QGIS/QGIS3.ini" <<INI
[PythonPlugins]
processing=true
unclouded=${UNCLOUDED_ENABLED:-true}

[core]
NewsFeed\httpsfeedqgisorg\disabled=true

[fonts]
downloadMissingFonts=false
INI
# QGIS finds its Python through PATH, and only the one beside it has its modules.
PATH="${UNCLOUDED_QGIS_BIN:-/usr/bin}:$PATH" qgis --profiles-path "$profiles" --noversioncheck --nologo "$@"
