"""Runs inside the QGIS desktop, and prints the seconds that starting the plugin takes."""

import os
import sys
import time

import qgis.utils

start = time.perf_counter()
if qgis.utils.loadPlugin("unclouded") and qgis.utils.startPlugin("unclouded"):
    print(time.perf_counter() - start, file=sys.__stdout__, flush=True)
os._exit(0)
