# Each C file is one test. It must print nothing, which also shows that the library prints nothing.

C_SUBJECTS := $(filter-out support,$(basename $(notdir $(wildcard c-tests/*.c))))
C_TESTS := $(C_SUBJECTS:%=test-c-%)
# The others are too large for valgrind, or need what it replaces: the allocator and the FPU.
VALGRIND_TESTS := $(addprefix test-valgrind-,\
    $(filter-out allocation floating_point memory_cap stack time_limit,$(C_SUBJECTS)))
TESTS += $(C_TESTS) $(VALGRIND_TESTS)

C_LINK = $(SHARED) -lpthread -lm
$(BUILD)/c-tests/allocation: C_LINK = $(STATIC) \
    -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign,--wrap=free

$(BUILD)/c-tests/support.o: c-tests/support.c c-tests/support.h include/mcflow.h | stage
	@mkdir -p $(@D)
	$(CC) $(TEST_CFLAGS) -c -o $@ $<

$(BUILD)/c-tests/%: c-tests/%.c $(BUILD)/c-tests/support.o stage
	$(CC) $(TEST_CFLAGS) -o $@ $< $(BUILD)/c-tests/support.o $(C_LINK)

silently = printed=$$(timeout 300 $(1) 2>&1) && [ -z "$$printed" ] || { echo "$$printed"; false; }

$(C_TESTS): test-c-%: $(BUILD)/c-tests/%
	$(call silently,$<)

$(VALGRIND_TESTS): test-valgrind-%: $(BUILD)/c-tests/%
	$(call silently,$(VALGRIND) $<)
