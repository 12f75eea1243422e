# make bench-memory                     the bytes that a solve adds, on dense transport and on images
# make bench-memory CASES='--seed 7 image 500'
TESTS += test-memory-benchmark
.PHONY: bench-memory

$(BUILD)/memory: stage
	$(CC) $(TEST_CFLAGS) benches/memory/memory.c $(SHARED) -lm -o $@

bench-memory: $(BUILD)/memory
	$< $(CASES)

# The program checks each status.
test-memory-benchmark: $(BUILD)/memory
	$< transport 60
	$< image 60
