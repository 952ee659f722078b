#!/bin/bash
# Installs what is missing on Debian or Ubuntu: QGIS and tools, then a virtual environment.
# With --plugin, it installs only what the plugin itself runs on.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(qgis python3-qgis qgis-providers python3-gdal python3-scipy python3-requests)
[ "${1:-}" = --plugin ] || packages+=(
    gdal-bin python3-venv python3-hdf4 python3-netcdf4 hdf4-tools xvfb xauth fonts-dejavu-core
    pyqt5-dev-tools qttools5-dev-tools python3-pil git make openssl zip
)
missing=()
for package in "${packages[@]}"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
    if ! command -v apt-get >/dev/null; then
        echo "This set-up needs Debian or Ubuntu. Elsewhere, install the zip through QGIS." >&2
        exit 1
    fi
    echo "Installing with apt, which takes a few minutes: ${missing[*]}"
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi
[ "${1:-}" != --plugin ] || exit 0

# Only the system's Python sees QGIS, and its numpy must stay the one that GDAL was built with.
wanted="$(/usr/bin/python3 --version; pwd; cat tools/requirements.txt)"
if [ "$(cat .venv/installed 2>/dev/null)" != "$wanted" ]; then
    echo "Installing the test and packaging tools into .venv"
    /usr/bin/python3 -m venv --clear --system-site-packages .venv
    numpy="$(/usr/bin/python3 -c 'import numpy; print(numpy.__version__)')"
    .venv/bin/python -m pip install -q -r tools/requirements.txt "numpy==$numpy"
    echo "$wanted" >.venv/installed
fi

# The second opinion's packages stay out of .venv, so that the tests can run with and without them.
wanted="$(/usr/bin/python3 --version; cat tools/unet.txt)"
if [ "$(cat build/unet/installed 2>/dev/null)" != "$wanted" ]; then
    echo "Installing ukis-csmask and onnxruntime into build/unet"
    rm -rf build/unet
    .venv/bin/python -m pip install -q --no-deps --target build/unet -r tools/unet.txt
    echo "$wanted" >build/unet/installed
fi
