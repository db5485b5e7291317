# The first of these that is Python 3.11 or later. `make PYTHON=...` names another.
PYTHON ?= python3.11 python3.12 python3.13 python3 python3.14 python
BIN := .venv/bin
READY := .venv/installed

.PHONY: book lab check test test-slow test-library lint notebooks benchmark

# For example: make book ARGS="-f examples/draft.yml"
book: $(READY)
	$(BIN)/btft book $(ARGS)

lab: $(READY)
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter lab chapters $(ARGS)

# Simulations start from an empty cache. Later steps share it, and the book that is built there.
SHARED = if [ -z "$$BTFT_TEST_CACHE" ]; then \
	  export BTFT_TEST_CACHE="$$(mktemp -d)"; trap 'rm -rf "$$BTFT_TEST_CACHE"' EXIT; \
	fi; \
	export BTFT_CACHE="$$BTFT_TEST_CACHE" PATH="$(CURDIR)/$(BIN):$$PATH" OPENBLAS_NUM_THREADS=1

# Side by side, since mypy uses only one core.
check: $(READY)
	$(MAKE) -j 2 lint test-library

test: check
	$(SHARED) && \
	pytest -n 2 --dist loadfile --durations=5 -m "not slow" tests/book tests/project && \
	pytest -n 2 --dist loadscope --nbval --nbval-current-env chapters/*.ipynb

test-slow: $(READY)
	$(SHARED) && pytest -n 2 --durations=5 -m slow tests

test-library: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 -m "not slow" tests/library

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	for step in lint check "fmt --check"; do DENO_NO_UPDATE_CHECK=1 $(BIN)/deno $$step --quiet chapters/_static/*.js || exit; done

notebooks: $(READY)
	$(BIN)/btft notebooks $(ARGS)

benchmark: $(READY)
	$(BIN)/python benchmarks/speed.py $(ARGS)

$(BIN)/pip:
	@for python in $(PYTHON); do \
	  if "$$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then \
	    echo "$$python -m venv .venv"; exec "$$python" -m venv .venv; \
	  fi; \
	done; \
	echo "btft needs Python 3.11 or later, and found none among: $(PYTHON)." >&2; \
	echo "Install one, or name it: make PYTHON=/path/to/python" >&2; exit 1

$(READY): requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
