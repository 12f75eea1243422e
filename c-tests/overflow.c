/* Overflow is reported only for an output that was asked for, and then nothing is written. */
#include "support.h"

#define OVERFLOWS(call, text) EXPECT(call, MCFLOW_ERROR_OVERFLOW, text)

static void objective(const char *options) {
    Problem p = triangle();
    p.cost[2] = INT64_MAX / 2, p.supply[0] = 8, p.supply[2] = -8;
    mark_outputs(&p);
    OVERFLOWS(solve(&p, options), "objective 23058430092136939521 does not fit int64_t");
    mcflow_model *model = model_of(&p);
    OK(mcflow_model_solve(model, options));
    OVERFLOWS(fetch(model, &p), "objective");
    CHECK(outputs_untouched(&p));

    OK(mcflow_solve_i64(NETWORK(p), options, p.flow, p.potential, NULL));
    CHECK(p.flow[2] == 5 && p.potential[0] - p.potential[2] == INT64_MAX / 2);
    mark_outputs(&p);
    OK(mcflow_model_get_solution_i64(model, p.flow, p.potential, NULL));
    CHECK(p.flow[2] == 5);
    mcflow_model_free(model);
    free_problem(&p);
}

/* Two full supplies meet at node 3 and leave it by one unlimited arc. */
static void flow(const char *options) {
    const int32_t most = INT32_MAX, tail[] = {1, 2, 3, 4, 4}, head[] = {3, 3, 4, 5, 6};
    const int32_t cost[] = {0, 0, 1, 0, 0}, supply[] = {most, most, 0, 0, -most, -most};
    int32_t flow[5] = {0};
    int64_t objective = 0;
    OVERFLOWS(mcflow_solve_i32(6, 5, 1, tail, head, NULL, NULL, cost, supply, options, flow, NULL,
                               &objective),
              "arc 3: flow 4294967294 does not fit int32_t");
    CHECK(flow[0] == 0 && objective == 0);
    OK(mcflow_solve_i32(6, 5, 1, tail, head, NULL, NULL, cost, supply, options, NULL, NULL, &objective));
    CHECK(objective == 4294967294);
}

/* Along a path of unlimited arcs that carry flow, each potential falls by the arc's cost. */
static int32_t dear_path(int32_t arcs, const char *options, int64_t *flow, int64_t *potential) {
    int64_t supply[4] = {1};
    supply[arcs] = -1;
    return mcflow_solve_i64(arcs + 1, arcs, 0, I32(0, 1, 2), I32(1, 2, 3), NULL, NULL,
                            I64(INT64_MAX, INT64_MAX, INT64_MAX), supply, options, flow, potential, NULL);
}

static void potential(const char *options) {
    int64_t flow[3] = {0}, potential[4];
    OVERFLOWS(dear_path(3, options, flow, potential), "potential");
    CHECK(flow[0] == 0);
    OK(dear_path(3, options, flow, NULL));
    CHECK(flow[0] == 1);
    OK(dear_path(2, options, flow, potential));
    CHECK(potential[0] - potential[1] == INT64_MAX && potential[1] - potential[2] == INT64_MAX);
}

static void real_objective(const char *options) {
    double flow = 0, objective = 0, cost = 1e200, supply[] = {1e200, -1e200};
    OVERFLOWS(mcflow_solve_f64(2, 1, 0, I32(0), I32(1), NULL, NULL, &cost, supply, options, &flow,
                               NULL, &objective),
              "objective");
    OK(mcflow_solve_f64(2, 1, 0, I32(0), I32(1), NULL, NULL, &cost, supply, options, &flow, NULL, NULL));
    CHECK(flow == 1e200);
}

int main(void) {
    FOR_EACH_ALGORITHM(options) {
        objective(options);
        flow(options);
        potential(options);
        real_objective(options);
    }
    return 0;
}
