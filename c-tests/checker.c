/* mcflow_check accepts optima and names the first fault of anything else. */
#include "support.h"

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

int main(void) {
    claims_about_the_triangle();
    other_types();
    return 0;
}
