#!/bin/bash
# Runs the tests that need no QGIS on the libraries that QGIS's macOS installer brings.
# With --quick first, it runs one part of each layer. Other arguments are passed to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(python=3.9 gdal=3.3 numpy=1.20 scipy=1.5 requests=2.26 pillow pytest pytest-xdist hypothesis)
# These need pyhdf, which conda-forge lacks for so old a numpy, or packages that QGIS does not bring.
left_out=(
    core/memory/test_xarray.py core/registration/test_registration.py jobs/archive/test_archive.py
    rasters/formats/test_hdf4.py rasters/sources/modis/test_swaths.py
    rasters/sources/modis/test_collection_7.py
)
chosen=(tests/core tests/rasters tests/jobs tests/scores)
if [ "${1:-}" = --quick ]; then
    shift
    chosen=(
        tests/core/{arrays,filling,memory/test_arrays.py,clouds/test_detect.py}
        tests/rasters/{formats,writing} tests/jobs/{detecting,filling,series,test_nothing_lost.py}
    )
fi
home="$PWD/build/oldest"
tools/conda_stack.sh "$home" "${packages[@]}"
export UNCLOUDED_WITHOUT_QGIS=1 OPENBLAS_NUM_THREADS=1
micromamba run -p "$home" python -m pytest -n auto --maxprocesses 4 \
    "${chosen[@]}" "${left_out[@]/#/--ignore=tests/}" "$@"
