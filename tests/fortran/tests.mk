# What the Fortran module must withstand, whatever it is compiled with.
TESTS += test-fortran-types test-fortran-stack

test-fortran-types:
	mkdir -p $(BUILD)/$@
	packaging/fortran/generate.py --typed > $(BUILD)/$@/mcflow.f90
	cd $(BUILD)/$@ && $(FC) -std=f2018 -fsyntax-only mcflow.f90

# The compiler lists each frame. None may be of a size that is only known at run time, except
# in the compiler's own finalisers, which keep a few numbers for each dimension.
test-fortran-stack: stage
	mkdir -p $(BUILD)/$@
	cd $(BUILD)/$@ && $(FC) -Ofast -fno-inline -fstack-usage -c $(STAGE)/include/mcflow.f90
	grep -q solve_int32 $(BUILD)/$@/mcflow.su
	! grep 'dynamic$$' $(BUILD)/$@/mcflow.su | grep -v __final_
	cd $(BUILD)/$@ && $(FC) -Ofast $(abspath tests/fortran/stack.f90) mcflow.o -o stack $(SHARED)
	ulimit -s 512 && $(BUILD)/$@/stack
