# The Python package, installed by pip and tested outside the checkout.
TESTS += test-python-package

# The wheel and clippy share this folder, and so their build scripts and macros. The wheel is built
# without optimisation, which takes a third of the time and keeps the library's assertions.
PYTHON_CARGO := CARGO_TARGET_DIR=$(abspath $(CARGO_TARGET_DIR))/python CARGO_PROFILE_DEV_DEBUG=false

test-python-package:
	work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && \
	$(PYTHON_CARGO) python3 -m pip install --quiet --no-build-isolation --no-deps --no-index \
	    --config-settings build-args=--profile=dev --target "$$work/site" . && \
	cp -R python/tests docs Cargo.toml "$$work" && cd "$$work" && \
	PYTHONPATH="$$work/site" python3 -m pytest --quiet tests

.PHONY: lint-python-package
lint-python-package:
	$(CARGO) fmt --check --manifest-path python/Cargo.toml
	$(PYTHON_CARGO) $(CARGO) clippy --manifest-path python/Cargo.toml -- -D warnings
	python3 -m ruff check python
	python3 -m ruff format --check python
	python3 -m mypy --strict --ignore-missing-imports python/mcflow
