#!/bin/bash
# Runs the tests that need no QGIS on the libraries that QGIS's macOS installer brings.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(python=3.9 gdal=3.3 numpy=1.20 scipy=1.5 pytest pytest-xdist hypothesis)
# These need pyhdf, which conda-forge lacks for so old a numpy, or packages that QGIS does not bring.
left_out=(
    core/memory/test_xarray.py core/registration/test_registration.py jobs/archive/test_archive.py
    rasters/formats/test_hdf4.py rasters/sources/modis/test_swaths.py
)
home="$PWD/build/oldest"
tools/conda_stack.sh "$home" "${packages[@]}"
export UNCLOUDED_WITHOUT_QGIS=1 OPENBLAS_NUM_THREADS=1
micromamba run -p "$home" python -m pytest -n auto --maxprocesses 4 \
    tests/core tests/rasters tests/jobs "${left_out[@]/#/--ignore=tests/}" "$@"
