# make bench-warm FILES='a.min b.min'   solving again after small edits, against solving cold
# make bench-stored                     42,001 nodes and 20 million arcs, in one call
# make bench-implicit                   42,001 nodes and 200 million arcs, by callback
TESTS += test-model-benchmarks
.PHONY: bench-warm bench-stored bench-implicit

$(BUILD)/warm: stage
	$(CXX) -std=c++20 $(filter-out -std=%,$(TEST_CFLAGS)) benches/model/warm.cpp $(SHARED) -o $@

$(BUILD)/timetable: stage
	$(CC) $(TEST_CFLAGS) benches/model/timetable.c $(SHARED) -lm -o $@

bench-warm: $(BUILD)/warm
	$< $(FILES)

bench-stored: $(BUILD)/timetable
	$< stored 21000 68

bench-implicit: $(BUILD)/timetable
	$< implicit 21000 1440

# The programs check their own proofs; stored and implicit arcs must also give one objective.
test-model-benchmarks: $(BUILD)/warm $(BUILD)/timetable
	mcflow generate vehicles --trips 200 | $(BUILD)/warm -
	for arcs in stored implicit; do $(BUILD)/timetable $$arcs 500 200 > $(BUILD)/$$arcs.txt || exit; done
	grep -F "$$(grep -o 'objective=[0-9]* ' $(BUILD)/stored.txt)" $(BUILD)/implicit.txt
