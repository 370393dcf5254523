PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
BUILD ?= build/release
SANITIZED := $(CURDIR)/build/sanitized
CMAKE := PATH="$(BIN):$$PATH" cmake
CONFIGURE := $(CMAKE) -S implicit_cover/_native -G Ninja --log-level=WARNING \
	-DPython_EXECUTABLE="$(BIN)/python" -DSTRICT=ON
CPP = $(shell find implicit_cover/_native -name '*.[ch]pp')

.PHONY: setup native demo test sanitize lint format

setup: native

# The package is linked in place, and `native` compiles the core beside its sources.
.venv/ready: pyproject.toml
	test -x "$(BIN)/python" || $(PYTHON) -m venv .venv
	"$(BIN)/pip" install --quiet --editable ".[dev]" \
		--config-settings=wheel.cmake=false --config-settings=editable.mode=inplace
	touch $@

native: .venv/ready
	$(CONFIGURE) -B $(BUILD) -DCMAKE_BUILD_TYPE=Release \
		-DCMAKE_LIBRARY_OUTPUT_DIRECTORY="$(CURDIR)/implicit_cover/_native"
	$(CMAKE) --build $(BUILD) $(if $(MODULE),--target $(MODULE))
	"$(BIN)/python" -m compileall -q implicit_cover

test: setup
	"$(BIN)/pytest" --quiet --numprocesses=2

sanitize: .venv/ready
	$(CONFIGURE) -B "$(SANITIZED)" -DSANITIZE=ON -DCMAKE_LIBRARY_OUTPUT_DIRECTORY="$(SANITIZED)/lib"
	$(CMAKE) --build "$(SANITIZED)"
	NATIVE_MODULES="$(SANITIZED)/lib" ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		"$(BIN)/pytest" --quiet --numprocesses=2 -m native tests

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
