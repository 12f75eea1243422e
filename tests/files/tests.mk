# Tables and linear programs, read by the installed program in a folder outside the checkout.
TESTS += test-tables test-mps

test-tables test-mps: test-%: stage
	python3 tests/files/$*.py
