PYTHON ?= python3.11
BIN := .venv/bin
READY := .venv/installed

.PHONY: book test test-library lint notebooks benchmark

# For example: make book ARGS="-f examples/draft.yml"
book: $(READY)
	$(BIN)/btft book $(ARGS)

# Every simulation starts from an empty cache, which the three steps then share.
test: lint test-library
	export BTFT_TEST_CACHE="$$(mktemp -d)" && trap 'rm -rf "$$BTFT_TEST_CACHE"' EXIT && \
	export BTFT_CACHE="$$BTFT_TEST_CACHE" PATH="$(CURDIR)/$(BIN):$$PATH" OPENBLAS_NUM_THREADS=1 && \
	pytest --durations=3 tests/book && \
	pytest -n 2 --dist loadfile tests/system && \
	pytest -n 2 --dist loadscope --nbval --nbval-current-env chapters/*.ipynb

test-library: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 tests/library

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(READY)
	$(BIN)/btft notebooks $(ARGS)

benchmark: $(READY)
	$(BIN)/python benchmarks/speed.py $(ARGS)

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
