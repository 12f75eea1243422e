/* mcflow_check accepts optima and names the first fault of anything else. */
#include "support.h"

#include <math.h>

#define REJECTS(call, text) EXPECT(call, MCFLOW_REJECTED, text)

static void claims_about_the_triangle(void) {
    Problem p = triangle();
    OK(mcflow_check_i64(NETWORK(p), NULL, I64(3, 3, 1), I64(5, 1, 0), I64(11)));
    OK(mcflow_check_i64(NETWORK(p), NULL, I64(3, 3, 1), NULL, NULL));
    REJECTS(mcflow_check_i64(NETWORK(p), NULL, I64(4, 4, 0), NULL, NULL), "arc 1");
    REJECTS(mcflow_check_i64(NETWORK(p), NULL, I64(3, 2, 1), NULL, NULL), "node 2");
    REJECTS(mcflow_check_i64(NETWORK(p), NULL, I64(2, 2, 2), NULL, NULL), "arc");
    REJECTS(mcflow_check_i64(NETWORK(p), NULL, I64(3, 3, 1), I64(6, 1, 0), NULL), "arc 3");
    REJECTS(mcflow_check_i64(NETWORK(p), NULL, I64(3, 3, 1), NULL, I64(12)), "12");
    REFUSED(mcflow_check_i64(NETWORK(p), NULL, NULL, NULL, NULL), "flow is NULL");

    p.supply[0] = 6;
    REJECTS(mcflow_check_i64(NETWORK(p), NULL, I64(3, 3, 1), NULL, NULL), "node 1");
    OK(mcflow_check_i64(NETWORK(p), "balance=surplus", I64(3, 3, 1), NULL, NULL));
    p.head[0] = 4;
    REFUSED(mcflow_check_i64(NETWORK(p), NULL, I64(3, 3, 1), NULL, NULL), "arc 1: head 4");
    free_problem(&p);
}

static void other_types(void) {
    const int32_t tail[] = {0, 0}, head[] = {1, 1}, cost[] = {2, 3}, supply[] = {5, -5};
    OK(mcflow_check_i32(2, 2, 0, tail, head, NULL, NULL, cost, supply, NULL, I32(5, 0), I64(2, 0), I64(10)));
    REJECTS(mcflow_check_i32(2, 2, 0, tail, head, NULL, NULL, cost, supply, NULL, I32(4, 1), I64(2, 0), NULL),
            "arc 1");

    const double price[] = {0.1, 0.2}, amount[] = {0.3, -0.3};
    OK(mcflow_check_f64(2, 2, 0, tail, head, NULL, NULL, price, amount, NULL, F64(0.1 + 0.2, 0), NULL,
                        F64(0.03)));
    REJECTS(mcflow_check_f64(2, 2, 0, tail, head, NULL, NULL, price, amount, NULL, F64(0.2, 0.1), NULL, NULL),
            "arc");
}

static void cuts_and_cycles(void) {
    const int32_t tail[] = {1, 2, 2}, head[] = {2, 1, 3};
#define WITNESSES(type, MAKE, unlimited)                                                              \
    REJECTS(mcflow_check_cut_##type(ARCS(MAKE, unlimited), NULL, 1, I32(1)), "proves nothing");       \
    OK(mcflow_check_cut_##type(ARCS(MAKE, unlimited), NULL, 2, I32(2, 1)));                           \
    REJECTS(mcflow_check_cut_##type(ARCS(MAKE, unlimited), "balance=partial", 1, I32(3)), "nothing"); \
    REJECTS(mcflow_check_cut_##type(ARCS(MAKE, unlimited), NULL, 1, I32(4)), "node 4 is outside");    \
    REFUSED(mcflow_check_cut_##type(ARCS(MAKE, unlimited), NULL, 1, NULL), "node is NULL");           \
    OK(mcflow_check_cycle_##type(ARCS(MAKE, unlimited), NULL, 2, I64(2, 1)));                         \
    REJECTS(mcflow_check_cycle_##type(ARCS(MAKE, unlimited), NULL, 1, I64(2)), "no cycle");           \
    REJECTS(mcflow_check_cycle_##type(ARCS(MAKE, 9), NULL, 2, I64(1, 2)), "upper bound");             \
    REJECTS(mcflow_check_cycle_##type(ARCS(MAKE, unlimited), NULL, 2, I64(4294967297, 2)), "no arc"); \
    REFUSED(mcflow_check_cycle_##type(ARCS(MAKE, unlimited), NULL, -1, NULL), "count is -1")
#define ARCS(MAKE, upper) 3, 3, 1, tail, head, NULL, MAKE(upper, upper, 2), MAKE(1, -2, 0), MAKE(5, 0, -5)
    WITNESSES(i32, I32, INT32_MAX);
    WITNESSES(i64, I64, INT64_MAX);
    WITNESSES(f64, F64, INFINITY);
}

static void an_infinite_cost_is_refused_with_advice(void) {
    REFUSED(mcflow_solve_f64(2, 1, 0, I32(0), I32(1), NULL, NULL, F64(INFINITY), NULL, NULL, NULL, NULL, NULL),
            "cost inf is not finite; to close an arc");
}

int main(void) {
    cuts_and_cycles();
    an_infinite_cost_is_refused_with_advice();
    claims_about_the_triangle();
    other_types();
    return 0;
}
