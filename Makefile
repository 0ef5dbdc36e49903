PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: demo test lint installed editors docs

# The samples hold slips on purpose, so status 1 (findings) is the expected one.
demo: $(READY)
	$(BIN)/riccilint check samples/gravity.tex || test $$? = 1
	$(BIN)/riccilint fix --diff samples/gravity.tex || test $$? = 1

test: $(READY)
	$(BIN)/pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

installed: $(READY)
	$(BIN)/pytest tests/installed/as_a_user.py

editors: $(READY)
	tests/editors/run

docs: $(READY)
	$(BIN)/python docs/write_rule_pages.py

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test,lint]'
	touch $@
