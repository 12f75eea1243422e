# make bench-warm [SEED=N]              solving again after edits, against solving cold, and its memory
# make bench-lagrangean [OLD=DIRECTORY] examples/lagrangean.c on 2,000 trips, also with the libmcflow.so.1 in OLD
# make bench-stored                     42,001 nodes and 20 million arcs, in one call
# make bench-implicit                   42,001 nodes and 200 million arcs, by callback
TESTS += test-model-benchmarks
.PHONY: bench-warm bench-lagrangean bench-stored bench-implicit

WARM_FAMILIES := 'netgen-8 netgen --preset 8 --nodes 16384' 'netgen-sr netgen --preset sr --nodes 4096' \
    'goto goto --preset 8 --nodes 4096' 'grid grid --preset square --nodes 16384' 'mesh mesh --side 128' \
    'phase phase --side 256' 'assignment assignment --sources 8192' 'geometric geometric --sources 4096' \
    'transport transport --sources 700' 'vehicles vehicles --trips 1200'

$(BUILD)/warm: stage
	$(CXX) -std=c++20 $(filter-out -std=%,$(TEST_CFLAGS)) benches/model/warm.cpp $(SHARED) -o $@

$(BUILD)/timetable: stage
	$(CC) $(TEST_CFLAGS) benches/model/timetable.c $(SHARED) -lm -o $@

bench-warm: $(BUILD)/warm
	rm -rf $(BUILD)/warm-data && mkdir $(BUILD)/warm-data
	for family in $(WARM_FAMILIES); do set -- $$family; name=$$1; shift; \
	    mcflow generate "$$@" --seed $(or $(SEED),71) > $(BUILD)/warm-data/$$name.min || exit; done
	$< --edits abcdefghijklm $(BUILD)/warm-data/*.min
	$< --real --edits abcde $(BUILD)/warm-data/*.min

bench-lagrangean: stage
	$(CC) $(TEST_CFLAGS) examples/lagrangean.c $(SHARED) -lm -o $(BUILD)/lagrangean
	bash -c 'time $(BUILD)/lagrangean 2000'
	$(if $(OLD),LD_LIBRARY_PATH=$(OLD) bash -c 'time $(BUILD)/lagrangean 2000')

bench-stored: $(BUILD)/timetable
	$< stored 21000 68

bench-implicit: $(BUILD)/timetable
	$< implicit 21000 1440

# The programs check their own proofs; stored and implicit arcs must also give one objective.
test-model-benchmarks: $(BUILD)/warm $(BUILD)/timetable
	mcflow generate vehicles --trips 200 | $(BUILD)/warm -
	for arcs in stored implicit; do $(BUILD)/timetable $$arcs 500 200 > $(BUILD)/$$arcs.txt || exit; done
	grep -F "$$(grep -o 'objective=[0-9]* ' $(BUILD)/stored.txt)" $(BUILD)/implicit.txt
