PYTHON := tools/python.sh
PB_TOOL := .venv/bin/pb_tool
PLUGINS ?= $(HOME)/.local/share/QGIS/QGIS3/profiles/default/python/plugins
# Tests and training are faster if freed memory is not handed back to the system at each step.
KEEP_MEMORY := MALLOC_MMAP_THRESHOLD_=1000000000 MALLOC_TRIM_THRESHOLD_=2000000000
# Each core has a worker already, which OpenBLAS's own threads would only slow. Many tests
# start a program, which would compile the source again if no bytecode were kept.
TESTING := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(KEEP_MEMORY)

.PHONY: demo test test-core lint run deploy zip screenshots resources setup no-bytecode
.PHONY: benchmark benchmark-speed benchmark-scale benchmark-area benchmark-preview
.PHONY: train benchmark-left-out benchmark-catalogue check-catalogues benchmark-zones benchmark-kept benchmark-intake
.PHONY: benchmark-ice benchmark-handing-in benchmark-interfaces
.PHONY: fuzz check-satpy test-other test-oldest test-newest check-qt6 reference translations

demo:
	@tools/setup.sh --plugin
	@UNCLOUDED_PYTHON=/usr/bin/python3 $(PYTHON) tools/demo.py build/demo

test-core: setup
	UNCLOUDED_WITHOUT_QGIS=1 $(TESTING) $(PYTHON) -m pytest -p no:pytest_qgis -W ignore::pytest.PytestConfigWarning \
		-n auto --maxprocesses 4 tests/core $(ARGS)

test: setup
	$(TESTING) $(PYTHON) -m pytest -n auto --maxprocesses 4 $(ARGS)

lint: setup
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	$(PYTHON) -m mypy -p unclouded
	@# All of flake8-qgis's rules but QGS2xx, which it leaves off as experimental.
	.venv/bin/flake8 --select QGS1,QGS3,QGS4 __init__.py arrays.py plugin.py core rasters jobs algorithms ui

DATA := $(or $(UNCLOUDED_DATA),../shared/data)
ROUNDS ?= 1000
SEED ?= 2

fuzz: setup
	$(PYTHON) tools/fuzz_hdf4.py $(ROUNDS) $(SEED) $(DATA)/modis-more/MOD09A1*.hdf \
		$(DATA)/modis-strips/*.0130.*.hdf $(DATA)/modis-other/MOD021KM*.hdf

check-satpy: setup
	/usr/bin/python3 -m venv build/satpy
	build/satpy/bin/pip install -q satpy==0.60.0 netCDF4 pyhdf python-geotiepoints
	PYTHONPATH=benchmarks $(PYTHON) tools/check_satpy.py build/satpy/bin/python

# The one target that uses the internet.
check-catalogues: setup
	$(PYTHON) tools/check_catalogues.py $(ARGS)

test-other:
	tools/other_debian.sh make test lint

test-oldest:
	tools/test_oldest.sh $(ARGS)

test-newest: setup
	$(TESTING) tools/test_newest.sh $(ARGS)

check-qt6:
	tools/qt6_check.sh

reference: setup
	$(PYTHON) tools/reference.py

translations: setup
	$(PYTHON) tools/translations.py
	/usr/lib/qt5/bin/lrelease i18n/*.ts

run: setup
	tools/run_qgis.sh

deploy: setup no-bytecode
	@# pb_tool empties its target first, which must never be this checkout.
	@if [ -e "$(PLUGINS)/unclouded/.git" ]; then \
		echo "$(PLUGINS)/unclouded is a git clone, which QGIS loads as it is."; exit 1; fi
	mkdir -p "$(PLUGINS)"
	$(PB_TOOL) deploy --no-confirm --no-docs --plugin_path "$(PLUGINS)"

zip: setup no-bytecode
	rm -rf build/zip unclouded.zip dist/unclouded.zip
	mkdir -p build/zip dist
	yes | $(PB_TOOL) zip --no-docs --plugin_path "$(CURDIR)/build/zip" >build/zip.log
	mv unclouded.zip dist/
	@# pb_tool adds the commit's hash to the metadata, which detect-secrets takes for a key.
	cp metadata.txt build/zip/unclouded/ && cd build/zip && zip -q ../../dist/unclouded.zip unclouded/metadata.txt
	@echo "The plugin is in $(CURDIR)/dist/unclouded.zip"

benchmark: setup
	$(PYTHON) benchmarks/accuracy.py
	$(PYTHON) benchmarks/filling.py
	$(PYTHON) benchmarks/haze.py
	$(PYTHON) benchmarks/offsets.py
	@mkdir -p build
	$(PYTHON) benchmarks/series.py build/mosaics.png
	$(PYTHON) benchmarks/chain.py build/contact_sheet.png
	$(PYTHON) benchmarks/colour.py build/pictures.png

benchmark-kept: setup
	OPENBLAS_NUM_THREADS=1 $(PYTHON) benchmarks/kept.py $(ARGS)

benchmark-left-out: build/left_out/trained
	$(PYTHON) benchmarks/left_out.py build/left_out build/worst_scenes.png

TRAIN := PYTHONPATH=build/training:build/unet:benchmarks OPENBLAS_NUM_THREADS=1 $(KEEP_MEMORY) \
	$(PYTHON) tools/training/train.py

train: setup build/training/installed
	$(TRAIN)

build/left_out/trained: $(wildcard tools/training/*.py) core/clouds/features.py core/clouds/colours.py | setup build/training/installed
	$(TRAIN) --left-out build/left_out
	touch $@

build/training/installed: tools/training/requirements.txt
	.venv/bin/pip install -q --upgrade --target build/training -r $< \
		"numpy==$$(.venv/bin/python -c 'import numpy; print(numpy.__version__)')"
	touch $@

benchmark-speed: setup build/peers/installed
	$(PYTHON) benchmarks/speed.py $(ARGS)

benchmark-catalogue: setup build/stac_peer/installed
	$(PYTHON) benchmarks/catalogue.py build/cloud_free.png

build/stac_peer/installed: benchmarks/stac_peer.txt
	.venv/bin/pip install -q --upgrade --target build/stac_peer -r $< \
		"numpy==$$(.venv/bin/python -c 'import numpy; print(numpy.__version__)')"
	touch $@

benchmark-interfaces: setup
	$(PYTHON) benchmarks/interfaces.py $(ARGS)

benchmark-intake: setup
	$(PYTHON) benchmarks/intake.py

benchmark-handing-in: setup
	$(PYTHON) benchmarks/handing_in.py

benchmark-ice: setup
	$(PYTHON) benchmarks/ice.py $(ARGS)

benchmark-zones: setup
	$(PYTHON) benchmarks/zones.py

benchmark-area: setup
	$(PYTHON) benchmarks/area.py

benchmark-scale: setup
	$(PYTHON) benchmarks/scale.py $(ARGS)

benchmark-preview: setup
	$(PYTHON) benchmarks/preview.py

# The peers stay out of .venv, so that nothing of ours can come to depend on them.
build/peers/installed: benchmarks/peers.txt
	.venv/bin/pip install -q --upgrade --target build/peers -r $< \
		"numpy==$$(.venv/bin/python -c 'import numpy; print(numpy.__version__)')"
	touch $@

screenshots: setup
	UNCLOUDED_ROOT="$(CURDIR)" xvfb-run -a -s "-screen 0 1366x768x24" \
		tools/run_qgis.sh --code tools/screenshots.py

# The compiled file is committed, so that a clone needs no build step.
resources: setup
	pyrcc5 resources.qrc | sed 's/from PyQt5 import/from qgis.PyQt import/' >resources.py

setup:
	@tools/setup.sh

no-bytecode:
	@find . -name .venv -prune -o -name __pycache__ -prune -exec rm -rf {} +
