# make            builds the libraries and the program
# make install    puts them under PREFIX; `make uninstall` takes them away (see docs/install.md)
# make test       runs the Rust, C, Fortran, MPI and Python tests; `make test-NAME` runs one
# make test-platforms  builds for ARM Linux and Windows, and tests them under QEMU and Wine
# make lint       runs the formatters, linters and type checkers
# make header     rewrites include/mcflow.h and packaging/symbols.txt from the source

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
# A Cargo profile: release or dev.
PROFILE ?= release

ARTIFACTS := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)
BUILD := build
INSTALLER = ARTIFACTS='$(ARTIFACTS)' packaging/install

.PHONY: all built install uninstall header clean
all:
	$(CARGO) build --locked --profile $(PROFILE)

# `sudo make install` often has no cargo on its PATH, and takes what `make` built.
built: $(if $(shell command -v $(CARGO)),all)

install: built
	DESTDIR='$(DESTDIR)' $(INSTALLER) install '$(PREFIX)' '$(LIBDIR)'

uninstall:
	DESTDIR='$(DESTDIR)' $(INSTALLER) uninstall '$(PREFIX)' '$(LIBDIR)'

header:
	directory=$$($(CARGO) build --lib --features header --message-format json-render-diagnostics \
	    | sed -n 's/.*"out_dir":"\([^"]*\/mcflow-[^/]*\/out\)".*/\1/p') && cp "$$directory/mcflow.h" include/
	packaging/exports $(CARGO_TARGET_DIR)/debug/libmcflow.so > packaging/symbols.txt

clean:
	$(CARGO) clean
	rm -rf $(BUILD)

# The published crate leaves the tests out.
-include tests/suite.mk
