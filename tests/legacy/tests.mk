TESTS += test-legacy

test-legacy: export CC := $(CC)
test-legacy: export CFLAGS := $(TEST_CFLAGS)
test-legacy: stage
	FC='$(FC)' FFLAGS='$(TEST_FFLAGS)' tests/legacy/run $(BUILD)/legacy/shared $(SHARED)
	FC='$(FC)' FFLAGS=-O2 tests/legacy/run $(BUILD)/legacy/static $(STATIC)
	FC='$(FC)' FFLAGS=-O2 tests/legacy/run $(BUILD)/legacy/wholly-static -static $(STATIC)
	$(if $(FLANG),FC='$(FLANG)' FFLAGS= tests/legacy/run $(BUILD)/legacy/flang $(SHARED))
	tests/legacy/modules/run $(BUILD)/legacy/modules $(STAGE)/lib
	$(VALGRIND) $(BUILD)/legacy/shared/snaphu
