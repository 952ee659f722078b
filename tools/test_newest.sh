#!/bin/bash
# Runs the whole suite on conda-forge's QGIS 3.44, which has numpy 2.5 and GDAL 3.12.
set -euo pipefail
cd "$(dirname "$0")/.."

home="$PWD/build/newest"
tools/conda_stack.sh "$home" qgis=3.44 gdal=3.12 numpy=2.5 scipy pyhdf netcdf4 pip
python="$home/bin/python"
export UNCLOUDED_UNET="$home/unet"

wanted="$(cat tools/requirements.txt tools/unet.txt)"
if [ "$(cat "$home/tools_installed" 2>/dev/null)" != "$wanted" ]; then
    numpy="$("$python" -c 'import numpy; print(numpy.__version__)')"
    "$python" -m pip install -q -r tools/requirements.txt "numpy==$numpy"
    "$python" -m pip install -q --no-deps --upgrade --target "$UNCLOUDED_UNET" -r tools/unet.txt
    # The tests start programs with an empty PYTHONPATH, which must still find QGIS.
    packages="$("$python" -c 'import site; print(site.getsitepackages()[0])')"
    printf '%s\n' "$home/share/qgis/python"{,/plugins} >"$packages/qgis.pth"
    echo "$wanted" >"$home/tools_installed"
fi
micromamba run -p "$home" python -m pytest -n auto --maxprocesses 4 "$@"
