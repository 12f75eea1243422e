/* A bad argument gets an error that names it, and the outputs stay as they were. */
#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Solves a copy of the triangle after `change`, which may alter its arrays or its pointers. */
#define SPOILED(change, status, text)             \
    do {                                          \
        Problem whole = triangle();               \
        mark_outputs(&whole);                     \
        Problem p = whole;                        \
        const char *options = NULL;               \
        change;                                   \
        EXPECT(solve(&p, options), status, text); \
        whole.objective = p.objective;            \
        CHECK(outputs_untouched(&whole));         \
        free_problem(&whole);                     \
    } while (0)
#define BAD_ARGUMENT(change, text) SPOILED(change, MCFLOW_ERROR_ARGUMENT, text)
#define BAD_OPTIONS(words, text) SPOILED(options = words, MCFLOW_ERROR_OPTION, text)

static void counts_and_pointers(void) {
    BAD_ARGUMENT(p.nodes = -1, "nodes is -1");
    BAD_ARGUMENT(p.arcs = INT64_MIN, "arcs is -9223372036854775808");
    BAD_ARGUMENT(p.nodes = INT32_MAX, "limit of 500000000");
    BAD_ARGUMENT(p.arcs = (INT64_C(1) << 32) + 3, "limit of 1000000000");
    BAD_ARGUMENT(p.base = 2, "base is 2");
    BAD_ARGUMENT(p.tail = NULL, "tail is NULL");
    BAD_ARGUMENT(p.head = NULL, "head is NULL");
    BAD_ARGUMENT(p.cost = NULL, "cost is NULL");
    BAD_ARGUMENT(p.cost = (int64_t *)((uintptr_t)p.cost + 1), "cost is not aligned");
    BAD_ARGUMENT(p.flow = (int64_t *)((uintptr_t)p.flow + 1), "flow is not aligned");
}

static void contents(void) {
    BAD_ARGUMENT(p.head[1] = 0, "arc 2: head 0 is outside 1..3");
    BAD_ARGUMENT(p.tail[2] = INT32_MIN, "arc 3: tail -2147483648 is outside 1..3");
    BAD_ARGUMENT(p.base = 0, "arc 1: head 3 is outside 0..2");
    BAD_ARGUMENT(p.lower[0] = 4, "arc 1: lower bound 4 is above upper bound 3");
    BAD_ARGUMENT((p.lower = NULL, p.upper[2] = -1), "arc 3: lower bound 0 is above upper bound -1");
}

static int32_t real_arc(double lower, double upper, double cost, double supply) {
    return mcflow_solve_f64(2, 1, 1, I32(1), I32(2), &lower, &upper, &cost, F64(1, supply), NULL,
                            NULL, NULL, NULL);
}

static void real_numbers(void) {
    OK(real_arc(0, INFINITY, 1, -1));
    REFUSED(real_arc(NAN, 1, 1, -1), "arc 1: lower bound");
    REFUSED(real_arc(0, NAN, 1, -1), "arc 1: upper bound");
    REFUSED(real_arc(0, -INFINITY, 1, -1), "arc 1:");
    REFUSED(real_arc(0, 1, NAN, -1), "arc 1: cost");
    REFUSED(real_arc(0, 1, INFINITY, -1), "arc 1: cost");
    REFUSED(real_arc(0, 1, 1, -INFINITY), "node 2: supply");
}

static void option_words(void) {
    BAD_OPTIONS("timelimit=5", "unknown option 'timelimit'; did you mean 'time-limit'?");
    BAD_OPTIONS("algorithm=fastest", "'fastest'");
    BAD_OPTIONS("threads=0", "'threads'");
    BAD_OPTIONS("simplex", "name=value");
    BAD_OPTIONS("\xff\xfe=1", "unknown option");

    char *long_word = zeroed(100001, 1);
    memset(long_word, 'x', 100000);
    BAD_OPTIONS(long_word, "xxx");
    free(long_word);
}

static void shared_memory(void) {
    BAD_ARGUMENT(p.potential = p.flow + 2, "flow and potential overlap");

    Problem p = triangle();
    REFUSED(mcflow_solve_i64(NETWORK(p), NULL, p.flow, NULL, p.flow + 1), "flow and objective overlap");
    int64_t adjacent[7];
    OK(mcflow_solve_i64(NETWORK(p), NULL, adjacent, adjacent + 3, adjacent + 6));
    CHECK(adjacent[0] == 3 && adjacent[6] == 11);
    OK(mcflow_solve_i64(NETWORK(p), "", p.cost, p.supply, &p.objective));
    CHECK(p.cost[0] == 3 && p.cost[2] == 1 && p.supply[0] - p.supply[2] == 5 && p.objective == 11);
    free_problem(&p);
}

int main(void) {
    counts_and_pointers();
    contents();
    real_numbers();
    option_words();
    shared_memory();
    return 0;
}
