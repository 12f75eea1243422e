# Each example checks its own result.
TESTS += test-lagrangean test-mpi-pricing

test-lagrangean: stage
	$(CC) $(TEST_CFLAGS) examples/lagrangean.c $(SHARED) -lm -o $(BUILD)/lagrangean
	$(BUILD)/lagrangean

test-mpi-pricing: stage
	$(MPICC) $(TEST_CFLAGS) examples/mpi_pricing.c $(SHARED) -lm -o $(BUILD)/mpi_pricing
	$(MPIRUN) -n 2 $(BUILD)/mpi_pricing

TESTS += test-assign
test-assign: stage
	$(CC) $(TEST_CFLAGS) examples/assign.c $(SHARED) -lm -o $(BUILD)/assign
	$(BUILD)/assign | diff examples/assign.out -
