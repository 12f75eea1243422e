/* mcflow_paths splits an optimum into paths and cycles that add up to it. */
#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FLOW(p) (p).nodes, (p).arcs, (p).base, (p).tail, (p).head, (p).supply, (p).flow

static void an_optimum_adds_up(int32_t base) {
    Problem p = random_problem(60, 400, base, 5);
    OK(solve(&p, NULL));
    int64_t count, steps;
    OK(mcflow_paths_i64(FLOW(p), &count, &steps, NULL, NULL, NULL, NULL));
    int64_t *amount = zeroed(count, sizeof *amount);
    int32_t *length = zeroed(count, sizeof *length);
    int64_t *arc = zeroed(steps, sizeof *arc);
    int32_t *node = zeroed(steps + count, sizeof *node);
    OK(mcflow_paths_i64(FLOW(p), NULL, NULL, amount, length, arc, node));

    int64_t *sum = zeroed(p.arcs, sizeof *sum), step = 0;
    for (int64_t path = 0; path < count; path++) {
        for (int32_t k = 0; k < length[path]; k++, step++) {
            const int64_t a = arc[step] - base;
            const int32_t *ends = &node[step + path];
            const bool is_backward = p.flow[a] < 0;
            CHECK(ends[is_backward] == p.tail[a] && ends[!is_backward] == p.head[a]);
            sum[a] += is_backward ? -amount[path] : amount[path];
        }
    }
    CHECK(count > 0 && step == steps && memcmp(sum, p.flow, p.arcs * sizeof *sum) == 0);
    free(amount), free(length), free(arc), free(node), free(sum);
    free_problem(&p);
}

static void other_types_and_errors(void) {
    const int32_t tail[] = {0, 1, 1}, head[] = {1, 2, 3};
    int64_t count = -1;
    int32_t whole[2], node[6];
    double real[2];
    REFUSED(mcflow_paths_f64(4, 3, 0, tail, head, NULL, F64(1, NAN, 1), &count, NULL, real, NULL, NULL, NULL),
            "arc 1: flow NaN is not finite");
    REFUSED(mcflow_paths_i32(4, 3, 0, tail, head, I32(3, 0, -1, -2), I32(3, 1, 1), &count, NULL, NULL, NULL,
                             NULL, NULL),
            "node 1: outflow minus inflow is -1, but the supply is 0");
    REFUSED(mcflow_paths_i32(3, 3, 0, tail, head, NULL, I32(3, 1, 2), &count, NULL, NULL, NULL, NULL, NULL),
            "arc 2: head 3 is outside 0..2");
    REFUSED(mcflow_paths_i32(4, 3, 0, tail, head, NULL, NULL, &count, NULL, NULL, NULL, NULL, NULL),
            "flow is NULL");
    REFUSED(mcflow_paths_i32(4, 3, 0, tail, head, NULL, I32(3, 1, 2), &count, NULL, node, NULL, NULL, node),
            "amount and node overlap");
    EXPECT(mcflow_paths_i32(2, 1, 0, tail, head, NULL, I32(INT32_MIN), &count, NULL, whole, NULL, NULL, NULL),
           MCFLOW_ERROR_OVERFLOW, "path 0: amount 2147483648");
    CHECK(count == -1);

    OK(mcflow_paths_i32(4, 3, 0, tail, head, NULL, I32(3, 1, 2), &count, NULL, whole, NULL, NULL, node));
    CHECK(count == 2 && whole[0] == 1 && whole[1] == 2);
    CHECK(memcmp(node, I32(0, 1, 2, 0, 1, 3), sizeof node) == 0);
    OK(mcflow_paths_f64(4, 3, 0, tail, head, NULL, F64(0.3, 0.1, 0.2), NULL, NULL, real, NULL, NULL, NULL));
    CHECK(real[0] == 0.1 && real[1] == 0.2);
    OK(mcflow_paths_f64(0, 0, 0, NULL, NULL, NULL, NULL, &count, NULL, NULL, NULL, NULL, NULL));
    CHECK(count == 0);
}

int main(void) {
    an_optimum_adds_up(0);
    an_optimum_adds_up(1);
    other_types_and_errors();
    return 0;
}
