# The test suite. Each folder's tests.mk adds its targets to TESTS. They depend on `stage`, and so
# meet mcflow as a user does: installed.

STAGE := $(abspath $(BUILD)/stage)
TOOLS := $(abspath $(BUILD)/python)
export PATH := $(STAGE)/bin:$(TOOLS)/bin:$(PATH)
export LD_LIBRARY_PATH := $(STAGE)/lib$(LD_LIBRARY_PATH:%=:%)
export PKG_CONFIG_PATH := $(STAGE)/lib/pkgconfig

ifeq ($(origin FC),default)
FC := gfortran
endif
MPICC ?= mpicc
MPIRUN ?= mpirun --allow-run-as-root --oversubscribe
VALGRIND := valgrind --quiet --error-exitcode=99 --leak-check=full \
    --errors-for-leak-kinds=definite,indirect,possible
TEST_CFLAGS := -std=c99 -O2 -g -Wall -Wextra -Wpedantic -Werror -I$(STAGE)/include
SHARED := -L$(STAGE)/lib -lmcflow
STATIC := $(STAGE)/lib/libmcflow.a -lpthread -ldl -lm

TESTS := test-rust
include $(wildcard */tests.mk */*/tests.mk)

.PHONY: stage test lint $(TESTS)
stage: all
	rm -rf $(STAGE)
	DESTDIR= $(INSTALLER) install $(STAGE) $(STAGE)/lib

test-rust:
	$(CARGO) test --locked --features header --no-fail-fast

# Every test runs, whatever fails before it.
test:
	@tests/require test $(TOOLS)
	@$(MAKE) --no-print-directory stage
	@passed=0; failed=; \
	for test in $(TESTS); do \
	    echo "== $$test"; \
	    if $(MAKE) --silent --assume-old=stage $$test; then passed=$$((passed + 1)); \
	    else failed="$$failed $$test"; fi; \
	done; \
	set -- $$failed; \
	for test; do echo "FAILED: make $$test"; done; \
	echo "$$passed passed, $$# failed"; \
	[ $$# = 0 ]

PYTHON_SOURCES := $(filter-out python/%,$(wildcard */*.py */*/*.py))
lint:
	@tests/require lint $(TOOLS)
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --features header --all-targets -- -D warnings
	$(CARGO) check --locked --no-default-features
	python3 -m ruff check $(PYTHON_SOURCES)
	python3 -m ruff format --check $(PYTHON_SOURCES)
	python3 -m mypy --strict --ignore-missing-imports $(PYTHON_SOURCES)
	@$(MAKE) --no-print-directory lint-python-package
