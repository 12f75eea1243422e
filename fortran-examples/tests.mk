# The Fortran programs check their own results. They run with $(FC), and with flang if it is there.
TESTS += test-fortran-module test-fortran-manual test-fortran test-fortran-integer-8

FLANG ?= $(firstword $(wildcard /usr/bin/flang /usr/bin/flang-new-19 /usr/bin/flang-2?))
TESTS += $(if $(FLANG),test-fortran-flang)
# These must not fire inside the library. Valgrind does not raise them.
TRAPS := -ffpe-trap=invalid,zero,overflow
# A callback need not use every argument.
TEST_FFLAGS := -g -fcheck=bounds,do,mem,pointer,recursion -Wall -Wextra -Werror \
    -Wno-unused-dummy-argument

# usage: $(call fortran-examples,COMPILER,FREE-FORM-FLAGS,LINK-FLAGS,RUNNER)
define fortran-examples
mkdir -p $(BUILD)/$@
cd $(BUILD)/$@ && $1 $2 -c $(STAGE)/include/mcflow.f90
cd $(BUILD)/$@ && for source in $(abspath $(wildcard fortran-examples/*.f90)); do \
    $1 $2 $$source mcflow.o -o example $3 && $4 ./example || exit; \
done
cd $(BUILD)/$@ && $1 $(abspath fortran-examples/fortran77.f) -o example $3 && $4 ./example
endef

test-fortran-module:
	packaging/fortran/generate.py | diff include/mcflow.f90 - || { echo 'run `make module`'; exit 1; }

# The manual's own build line, run outside the checkout.
test-fortran-manual: stage
	work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && cp fortran-examples/solve.f90 "$$work" && \
	grep '^gfortran ' docs/fortran.md | (cd "$$work" && sh -e) && \
	[ "$$("$$work/solve")" = 'cost 11, flows 3 3 1' ]

test-fortran: stage
	$(call fortran-examples,$(FC) $(TEST_FFLAGS),-std=f2018,$(SHARED),$(VALGRIND))

test-fortran-integer-8: stage
	$(call fortran-examples,$(FC) -O2 -fdefault-integer-8 $(TRAPS),,$(STATIC))

test-fortran-flang: stage
	$(call fortran-examples,$(FLANG),,$(SHARED))

.PHONY: module
module:
	mkdir -p $(BUILD)
	packaging/fortran/generate.py > $(BUILD)/mcflow.f90
	mv $(BUILD)/mcflow.f90 include/
