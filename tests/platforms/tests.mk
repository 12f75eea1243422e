# Cross builds take minutes and need large packages, so these are not part of `make test`.
.PHONY: test-platforms test-arm test-windows
test-platforms: test-arm test-windows

test-arm test-windows: test-%:
	@tests/require $* $(TOOLS)
	tests/platforms/run $* $(abspath $(BUILD))/$*
