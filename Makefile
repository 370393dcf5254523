PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
BENCHMARKS ?= ../shared/benchmarks
TABLES ?= $(BENCHMARKS)/covering
WIDE ?= $(BENCHMARKS)/wide
FRESH ?= $(BENCHMARKS)/fresh
GRAPHS ?= $(BENCHMARKS)/colouring
EGRAPHS ?= $(BENCHMARKS)/egraphs
NETLISTS ?= $(BENCHMARKS)/netlists
MACHINES ?= $(BENCHMARKS)/fsm
CONTROLLERS ?= $(BENCHMARKS)/controllers
SAMPLES ?= $(BENCHMARKS)/samples
PLAS ?= $(BENCHMARKS)/pla
HEAVY_PLAS ?= $(BENCHMARKS)/pla-heavy
# Further tables for the benchmark of threads and clusters, each as FILE@OBJECTIVE.
HARD_FORMULAS ?=
ESPRESSO := $(shell command -v espresso)
YOSYS := $(shell command -v yosys)
# CI makes warnings errors. Another compiler or Python may warn of more, and must still build.
STRICT ?= OFF
BUILD ?= build/release
SANITIZED := $(CURDIR)/build/sanitized
CMAKE := PATH="$(BIN):$$PATH" cmake
CONFIGURE := $(CMAKE) -S implicit_cover/_native -G Ninja --log-level=WARNING \
	-DPython_EXECUTABLE="$(BIN)/python" -DSTRICT=$(STRICT)
INSTALL := "$(BIN)/pip" install --quiet --config-settings=wheel.cmake=false \
	--config-settings=editable.mode=inplace --editable
PYTEST := PATH="$(BIN):$$PATH" OPENBLAS_NUM_THREADS=1 pytest --quiet --numprocesses=2 --dist=worksteal
CPP = $(shell find implicit_cover/_native -name '*.[ch]pp')

# The tests that `test-without-cudd` runs.
TESTS ?= tests

.PHONY: setup native demo lab notebooks bench site test test-without-cudd sanitize sanitized \
	package wheel lint format

setup: native

# These few come first, so that CI can compile while the rest is installed.
.venv/tools: pyproject.toml
	test -x "$(BIN)/python" || $(PYTHON) -m venv .venv
	"$(BIN)/pip" install --quiet build cmake nanobind ninja scikit-build-core
	touch $@

# The package is linked in place, and `native` compiles the core beside its sources.
.venv/ready: .venv/tools
	$(INSTALL) ".[dev]"
	touch $@

native: .venv/ready
	$(CONFIGURE) -B $(BUILD) -DCMAKE_BUILD_TYPE=Release \
		-DCMAKE_LIBRARY_OUTPUT_DIRECTORY="$(CURDIR)/implicit_cover/_native"
	$(CMAKE) --build $(BUILD) $(if $(MODULE),--target $(MODULE))
	"$(BIN)/python" -m compileall -q implicit_cover

.venv/ready-%: .venv/ready
	$(INSTALL) ".[$*]"
	touch $@

demo: setup
	"$(BIN)/implicit-cover" fsm examples/controller.kiss2 --engine implicit

lab: setup .venv/ready-notebook
	PATH="$(BIN):$$PATH" jupyter lab notebooks

notebooks: setup
	PATH="$(BIN):$$PATH" python notebooks/store_outputs.py notebooks/*.ipynb

bench: setup .venv/ready-bench
	$(if $(TABLES),"$(BIN)/python" benchmarks/covering.py $(TABLES))
	$(if $(TABLES),"$(BIN)/python" benchmarks/covering.py $(TABLES) --shuffle 1 --tool implicit-cover)
	$(if $(WIDE),"$(BIN)/python" benchmarks/covering.py $(WIDE) --megabytes 2048)
	$(if $(FRESH),"$(BIN)/python" benchmarks/covering.py $(FRESH) --megabytes 2048)
	$(if $(EGRAPHS),"$(BIN)/python" benchmarks/egraphs.py $(EGRAPHS) --megabytes 2048)
	"$(BIN)/python" benchmarks/siblings.py build/random
	"$(BIN)/python" benchmarks/covering.py build/random
	$(if $(TABLES),"$(BIN)/python" benchmarks/work_units.py $(TABLES))
	"$(BIN)/python" benchmarks/cycles.py --seeds 20
	"$(BIN)/python" benchmarks/large.py
	"$(BIN)/python" benchmarks/siblings.py build/hard --hard
	"$(BIN)/python" benchmarks/parallel.py build/hard/*.wcnf $(HARD_FORMULAS)
	"$(BIN)/python" benchmarks/parallel.py build/hard/*.wcnf $(HARD_FORMULAS) --simulate 16 64 256
	$(if $(MACHINES),"$(BIN)/python" benchmarks/latency.py $(MACHINES))
	"$(BIN)/python" benchmarks/packing.py --seeds 2
	"$(BIN)/python" benchmarks/shapes.py
	$(if $(CUTTING),"$(BIN)/python" benchmarks/cutting.py $(CUTTING))
	$(if $(CUTTING),"$(BIN)/python" benchmarks/cutting.py $(CUTTING) --times 100)
	$(if $(FEATURE_MODELS),"$(BIN)/python" benchmarks/interactions.py $(FEATURE_MODELS))
	$(if $(GRAPHS),"$(BIN)/python" benchmarks/colouring.py $(GRAPHS) --megabytes 2048)
	$(if $(NETLISTS),"$(BIN)/python" benchmarks/patterns.py $(NETLISTS))
	$(if $(MACHINES),"$(BIN)/python" benchmarks/machines.py $(MACHINES))
	$(if $(CONTROLLERS),"$(BIN)/python" benchmarks/automata.py $(CONTROLLERS) $(if $(SPOT),--spot $(SPOT)))
	$(if $(SAMPLES),"$(BIN)/python" benchmarks/automata.py $(SAMPLES) --seconds 20)
	$(if $(SAMPLES),for states in 20 25 30; do \
		"$(BIN)/python" benchmarks/automata.py $(SAMPLES) --seconds 20 --states $$states || exit; done)
	"$(BIN)/python" benchmarks/diagrams.py
	$(if $(PLAS),"$(BIN)/python" benchmarks/logic.py $(PLAS) --seconds 10)
	$(if $(and $(ESPRESSO),$(PLAS)),"$(BIN)/python" benchmarks/heuristic.py $(PLAS))
	$(if $(and $(ESPRESSO),$(HEAVY_PLAS)),"$(BIN)/python" benchmarks/heuristic.py $(HEAVY_PLAS) --heavy --seconds 0)
	$(if $(MACHINES),"$(BIN)/python" benchmarks/logic.py $(MACHINES) --gpi --seconds 600)
	$(if $(MACHINES),"$(BIN)/python" benchmarks/encoding.py $(MACHINES) $(if $(YOSYS),--synthesize))

test: setup
	$(PYTEST) --nbmake

test-without-cudd: setup
	WITHOUT_CUDD=1 $(PYTEST) $(TESTS)

site: setup
	"$(BIN)/sphinx-build" --quiet --fail-on-warning --conf-dir docs . build/site
	cp build/site/README.html build/site/index.html

# The wheel is built from the sdist, which shows that the sdist is whole.
wheel: .venv/tools
	rm -rf dist
	PATH="$(BIN):$$PATH" python -m build --no-isolation -Ccmake.define.STRICT=$(STRICT)

# Installs the wheel and runs it. -S keeps the link to the sources out of the way.
package: wheel .venv/ready
	rm -rf build/installed
	"$(BIN)/pip" install --quiet --no-deps --target build/installed dist/*.whl
	cd build/installed && PYTHONPATH="$$(echo "$(CURDIR)"/.venv/lib/*/site-packages)" \
		"$(BIN)/python" -S -m implicit_cover fsm "$(CURDIR)/examples/controller.kiss2"

sanitized: .venv/tools
	$(CONFIGURE) -B "$(SANITIZED)" -DSANITIZE=ON -DCMAKE_LIBRARY_OUTPUT_DIRECTORY="$(SANITIZED)/lib"
	$(CMAKE) --build "$(SANITIZED)"

sanitize: sanitized .venv/ready
	NATIVE_MODULES="$(SANITIZED)/lib" ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		$(PYTEST) -m native tests

lint: .venv/ready
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy" --strict implicit_cover
	"$(BIN)/lint-imports"
	"$(BIN)/clang-format" --dry-run --Werror $(CPP)

format: .venv/ready
	"$(BIN)/ruff" check --fix --quiet .
	"$(BIN)/ruff" format --quiet .
	"$(BIN)/clang-format" -i $(CPP)
