"""Prints the seconds that loading the plugin takes, in a QGIS that has loaded Processing."""

import os
import sys
import time

from isolation import start_plugin, start_qgis

if __name__ == "__main__":
    sys.path.append(os.path.join(start_qgis().pkgDataPath(), "python/plugins"))
    import processing.algs.gdal.GdalUtils  # noqa: F401

    start = time.perf_counter()
    start_plugin()
    print(time.perf_counter() - start, flush=True)
    os._exit(0)
