# Each target creates .venv and installs what it needs.
PYTHON ?= python3
VENV ?= .venv
PY = $(VENV)/bin/python
AS_ROOT = $(if $(filter 0,$(shell id -u)),--allow-root)

.PHONY: lab present html test test-browser test-install test-oldest lint notebooks bench badges

lab: $(VENV)/.has-lab
	$(PY) -m jupyterlab notebooks --LabApp.default_url=/lab/tree/00_start_here.ipynb $(AS_ROOT) $(ARGS)

present: $(VENV)/.has-present
	$(PY) -m voila notebooks --strip_sources=False --token $(ARGS)

html: $(VENV)/.has-html
	$(PY) -m tools.site site

test: $(VENV)/.has-test
	$(PY) -m pytest --nbval --nbval-current-env --nbval-cell-timeout=300 $(ARGS)

test-browser: $(VENV)/.has-dev
	$(PY) -m pytest tests/browser -m browser $(ARGS)

test-install: $(VENV)/.has-test
	$(PY) -m pytest tests/test_install.py -m install $(ARGS)

test-oldest:
	$(PYTHON) -m venv .venv-oldest
	$(PYTHON) -m tools.oldest > .venv-oldest/constraints.txt
	$(MAKE) test VENV=.venv-oldest PIP_ARGS="-c .venv-oldest/constraints.txt"

lint: $(VENV)/.has-dev
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

notebooks: $(VENV)/.has-lab
	$(PY) -m tools.refresh $(ARGS)

bench: $(VENV)/.has-dev
	$(PY) -m tools.bench $(ARGS)

badges:
	$(PYTHON) -m tools.badges $(if $(URL),"$(URL)")

$(PY):
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "The course needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml | $(PY)
	$(PY) -m pip install --quiet $(PIP_ARGS) -e ".$(if $(filter-out lab,$*),[$*])"
	@touch $@
