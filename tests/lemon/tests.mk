# The installed mcflow/lemon.hpp, beside LEMON itself.
TESTS += test-lemon

LEMON_FLAGS := -Wall -Wextra -Wpedantic -Wshadow -Werror -I$(STAGE)/include

test-lemon: stage
	$(CXX) -std=c++11 $(LEMON_FLAGS) -Wconversion examples/lemon.cpp $(SHARED) -o $(BUILD)/lemon
	[ "$$($(BUILD)/lemon)" = 'cost 11, by rail 3' ]
	$(CXX) -std=c++17 $(LEMON_FLAGS) -fsanitize=undefined -fno-sanitize-recover=all \
	    tests/lemon/beside.cpp $(SHARED) -llemon -o $(BUILD)/beside-lemon
	$(BUILD)/beside-lemon
