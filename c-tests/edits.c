/* A model that is edited agrees with a fresh solve, and a failed edit changes nothing. */
#include "support.h"

#include <math.h>

static void check_solves(mcflow_model *model, Problem *p, const char *options) {
    REFUSED(fetch(model, p), "has not been solved");
    OK(mcflow_model_solve(model, options));
    OK(fetch(model, p));
    check_optimum(p);
}

static void every_edit(const char *options, int32_t base) {
    Problem start = random_problem(20, 100, base, 5);
    mcflow_model *model = model_of(&start);
    check_solves(model, &start, options);

    /* A new node and two new arcs make a cheap way from the first node to the second. */
    Problem p = blank_problem(21, 102, base);
    for (int arc = 0; arc < 100; arc++) {
        p.tail[arc] = start.tail[arc], p.head[arc] = start.head[arc], p.cost[arc] = start.cost[arc];
        p.lower[arc] = start.lower[arc], p.upper[arc] = start.upper[arc];
    }
    for (int node = 0; node < 20; node++) p.supply[node] = start.supply[node];
    free_problem(&start);
    p.tail[100] = base, p.head[100] = p.tail[101] = 20 + base, p.head[101] = 1 + base;
    p.upper[100] = p.upper[101] = 50, p.cost[100] = p.cost[101] = -300;
    OK(mcflow_model_add_nodes_i64(model, 1, NULL));
    OK(mcflow_model_add_arcs_i64(model, 2, p.tail + 100, p.head + 100, NULL, p.upper + 100, p.cost + 100));
    check_solves(model, &p, options);
    CHECK(p.flow[100] > 0);

    OK(mcflow_model_close_arcs(model, 1, I64(100 + base)));
    p.upper[100] = 0;
    check_solves(model, &p, options);
    OK(mcflow_model_reopen_arcs(model, 1, I64(100 + base)));
    p.upper[100] = 50;
    check_solves(model, &p, options);

    p.cost[7] = 0, p.cost[101] = 2000;
    OK(mcflow_model_set_costs_i64(model, 3, I64(7 + base, 101 + base, 7 + base), I64(9, 2000, 0)));
    check_solves(model, &p, options);

    p.supply[0] += 7, p.supply[1] -= 7;
    OK(mcflow_model_set_supplies_i64(model, 2, I32(base, 1 + base), p.supply));
    check_solves(model, &p, options);

    p.lower[101] = 7;
    OK(mcflow_model_set_bounds_i64(model, 1, I64(101 + base), I64(7), NULL));
    check_solves(model, &p, options);
    mcflow_model_free(model);
    free_problem(&p);
}

static void failed_edits(void) {
    Problem p = triangle();
    mcflow_model *model = model_of(&p);
    OK(mcflow_model_solve(model, NULL));
    REFUSED(mcflow_model_set_costs_i64(model, 2, I64(1, 4), I64(99, 99)), "arc 4");
    REFUSED(mcflow_model_set_costs_i64(model, 1, I64((INT64_C(1) << 32) + 1), I64(99)), "4294967297");
    REFUSED(mcflow_model_set_costs_i64(model, -1, I64(1), I64(99)), "count is -1");
    REFUSED(mcflow_model_set_costs_i64(model, INT64_MAX, I64(1), I64(99)), "cannot have");
    REFUSED(mcflow_model_set_costs_i64(model, 1, NULL, I64(99)), "arc is NULL");
    REFUSED(mcflow_model_set_costs_i32(model, 1, I64(1), I32(99)), "holds i64 data");
    REFUSED(mcflow_model_set_supplies_i64(model, 2, I32(1, 0), I64(9, 9)), "node 0");
    REFUSED(mcflow_model_set_bounds_i64(model, 2, I64(3, 1), I64(2, 4), NULL), "arc 1");
    REFUSED(mcflow_model_add_nodes_i64(model, INT32_MAX, NULL), "limit");
    REFUSED(mcflow_model_add_arcs_i64(model, 2, I32(1, 1), I32(3, 4), NULL, NULL, I64(0, 0)), "head 4");
    REFUSED(mcflow_model_close_arcs(model, 2, I64(1, 0)), "arc 0");
    REFUSED(mcflow_model_set_basis(model, I32(0, 3, 1)), "arc 2: state 3");
    REFUSED(mcflow_model_load_f64(model, 1, 0, 0, NULL, NULL, NULL, NULL, NULL, F64(NAN)), "node 0");
    EXPECT(mcflow_model_solve(model, "threads=none"), MCFLOW_ERROR_OPTION, "threads");

    OK(fetch(model, &p));
    OK(mcflow_model_set_costs_i64(model, 0, NULL, NULL));
    OK(mcflow_model_solve(model, NULL));
    OK(fetch(model, &p));
    CHECK(p.objective == 11);
    mcflow_model_free(model);
    free_problem(&p);
}

static void hints(const char *options) {
    Problem p = triangle();
    mcflow_model *model = model_of(&p);
    for (int hint = 0; hint < 4; hint++) {
        if (hint == 0) OK(mcflow_model_set_start_i64(model, I64(3, 3, 1), I64(5, 1, 0)));
        if (hint == 1) OK(mcflow_model_set_start_i64(model, I64(INT64_MIN, 7, 99), I64(INT64_MAX, 0, INT64_MIN)));
        if (hint == 2) OK(mcflow_model_set_basis(model, I32(MCFLOW_ARC_BASIC, MCFLOW_ARC_BASIC, MCFLOW_ARC_BASIC)));
        if (hint == 3) OK(mcflow_model_set_start_i64(model, NULL, NULL));
        OK(mcflow_model_solve(model, options));
        OK(fetch(model, &p));
        check_optimum(&p);
    }
    mcflow_model_free(model);
    free_problem(&p);
}

int main(void) {
    FOR_EACH_ALGORITHM(options) {
        every_edit(options, 0);
        every_edit(options, 1);
        hints(options);
    }
    failed_edits();
    return 0;
}
