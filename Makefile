# Every target first creates .venv and installs what it needs.
PYTHON ?= python3
BIN := .venv/bin
NOTEBOOKS := $(wildcard notebooks/*.ipynb notebooks/solutions/*.ipynb)
GOWALLA_FLAG := $(if $(GOWALLA),--gowalla "$(GOWALLA)")

.PHONY: reproduce lab test lint notebooks book bench bench-quality

reproduce: .venv/has-core
	@$(BIN)/bplp reproduce $(if $(DATA),--data "$(DATA)")

lab: .venv/has-lab
	$(BIN)/jupyter lab $(LAB_OPTIONS) notebooks/00_start_here.ipynb --ServerApp.root_dir=.

# Two processes of one BLAS thread each; loadscope keeps a notebook's cells together.
test: .venv/has-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --nbval -n 2 --dist loadscope

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: .venv/has-test
	$(BIN)/python notebooks/run.py $(NOTEBOOKS)

book: .venv/has-book
	$(BIN)/python book/build.py

bench: .venv/has-bench
	$(BIN)/python benchmarks/speed.py $(GOWALLA_FLAG)
	$(BIN)/python benchmarks/reading.py
	$(BIN)/python benchmarks/projection.py $(GOWALLA_FLAG)
	$(BIN)/python benchmarks/recommenders.py $(GOWALLA_FLAG)
	$(BIN)/python benchmarks/assessment.py $(GOWALLA_FLAG)

bench-quality: .venv/has-bench
	$(BIN)/python benchmarks/quality.py $(FILES)
	$(BIN)/python benchmarks/exact_tests.py

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'bplp needs Python 3.11 or later: try make PYTHON=python3.12')"
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml | $(BIN)/pip
	@echo "Installing into .venv. This can take a few minutes, and is needed only once." >&2
	@$(BIN)/pip install --editable ".$(if $(filter core,$*),,[$*])" >&2
	@touch $@
