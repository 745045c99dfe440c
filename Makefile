# Needs Python 3.11+, make and a C++ compiler. uv fetches the rest, and is itself fetched if absent.
PYTHON ?= python3
UV := $(or $(shell command -v uv 2>/dev/null),.tools/bin/uv)

.PHONY: demo test lint docs native validator

demo: | $(UV)
	$(UV) run --locked --no-dev pivotplan plan examples/spiral.txt examples/star.txt -o demo.html

test: | $(UV)
	$(UV) run --locked pytest --numprocesses 2 --dist loadfile

lint: | $(UV)
	$(UV) run --locked ruff check .
	$(UV) run --locked ruff format --check .
	$(UV) run --locked mypy

# Writes build/site/index.html. A broken link, or a page that the navigation lacks, is an error.
docs: | $(UV)
	$(UV) run --locked --group docs mkdocs build

# Khronos' glTF validator, without which one test is skipped. Needs npm.
validator: | $(UV)
	npm install --silent --no-save --prefix .tools gltf-validator@2.0.0-dev.3.10

# Needs GCC, Clang and CMake as well.
native: | $(UV)
	$(UV) run --locked .ci/native

# Some distributions ship Python with only one of venv and pip.
.tools/bin/uv:
	($(PYTHON) -m venv .tools && .tools/bin/python -m pip install --quiet uv) \
		|| (rm -rf .tools && $(PYTHON) -m pip install --quiet --target .tools uv)
