# Each script installs or packages mcflow, and uses it from outside the checkout.

INSTALL_SUBJECTS := layout macos exports header pkg-config cmake beside-rust crate
INSTALL_TESTS := $(INSTALL_SUBJECTS:%=test-install-%)
TESTS += $(INSTALL_TESTS) test-model-example test-python

$(INSTALL_TESTS): test-install-%: stage
	STAGE=$(STAGE) PROFILE=$(PROFILE) CC='$(CC)' CXX='$(CXX)' FC='$(FC)' CARGO='$(CARGO)' \
	    sh -eu tests/install/$*.sh

test-model-example: stage
	$(CC) $(TEST_CFLAGS) examples/model.c $(SHARED) -o $(BUILD)/model
	$(BUILD)/model | diff examples/model.out -

test-python: stage
	python3 examples/solve.py | diff examples/solve.out -
