/* Every algorithm, on every number type, gives the same outcome with a proof. */
#include "support.h"

#include <math.h>
#include <stdlib.h>

static int32_t *narrowed(const int64_t *values, int64_t count) {
    int32_t *narrow = zeroed(count, sizeof *narrow);
    for (int64_t k = 0; k < count; k++)
        narrow[k] = values[k] == INT64_MAX ? INT32_MAX : (int32_t)values[k];
    return narrow;
}

static double *tenths(const int64_t *values, int64_t count) {
    double *real = zeroed(count, sizeof *real);
    for (int64_t k = 0; k < count; k++) real[k] = values[k] == INT64_MAX ? INFINITY : values[k] / 10.0;
    return real;
}

static void solve_in_32_bits(Problem *p, const char *options) {
    int32_t *lower = narrowed(p->lower, p->arcs), *upper = narrowed(p->upper, p->arcs);
    int32_t *cost = narrowed(p->cost, p->arcs), *supply = narrowed(p->supply, p->nodes);
    int32_t *flow = zeroed(p->arcs, sizeof *flow);
    mark_outputs(p);
    OK(mcflow_solve_i32(p->nodes, p->arcs, p->base, p->tail, p->head, lower, upper, cost, supply,
                        options, flow, p->potential, &p->objective));
    for (int64_t arc = 0; arc < p->arcs; arc++) p->flow[arc] = flow[arc];
    check_optimum(p);
    free(lower), free(upper), free(cost), free(supply), free(flow);
}

/* Solves the problem with all its numbers divided by ten, which binary cannot do exactly. */
static void solve_in_tenths(const Problem *p, const char *options) {
    const double slack = 1e-7;
    double *lower = tenths(p->lower, p->arcs), *upper = tenths(p->upper, p->arcs);
    double *cost = tenths(p->cost, p->arcs), *supply = tenths(p->supply, p->nodes);
    double *flow = zeroed(p->arcs, sizeof *flow), *potential = zeroed(p->nodes, sizeof *potential);
    double objective;
    OK(mcflow_solve_f64(p->nodes, p->arcs, p->base, p->tail, p->head, lower, upper, cost, supply,
                        options, flow, potential, &objective));
    for (int64_t arc = 0; arc < p->arcs; arc++) {
        int32_t tail = p->tail[arc] - p->base, head = p->head[arc] - p->base;
        double reduced = cost[arc] - potential[tail] + potential[head];
        CHECK(lower[arc] - slack <= flow[arc] && flow[arc] <= upper[arc] + slack);
        CHECK(reduced <= slack || flow[arc] <= lower[arc] + slack);
        CHECK(reduced >= -slack || flow[arc] >= upper[arc] - slack);
        supply[tail] -= flow[arc];
        supply[head] += flow[arc];
    }
    for (int32_t node = 0; node < p->nodes; node++) CHECK(fabs(supply[node]) <= slack);
    CHECK(fabs(objective - p->objective / 100.0) <= 1e-5);
    free(lower), free(upper), free(cost), free(supply), free(flow), free(potential);
}

static void random_problems(void) {
    for (int seed = 0; seed < 8; seed++) {
        Problem p = random_problem(1 + seed * seed, 5 + 40 * seed, seed % 2, seed);
        OK(solve(&p, NULL));
        int64_t optimum = p.objective;
        FOR_EACH_ALGORITHM(options) {
            mark_outputs(&p);
            OK(solve(&p, options));
            check_optimum(&p);
            CHECK(p.objective == optimum);
            solve_in_32_bits(&p, options);
            solve_in_tenths(&p, options);
        }
        free_problem(&p);
    }
}

/* The inputs lie in read-only memory, so a write to them would crash. */
static void defaults_for_null(const char *options) {
    static const int32_t tail[] = {0, 1}, head[] = {1, 0};
    static const int64_t upper[] = {4, 6}, cost[] = {-3, 1}, supply[] = {-2, 2};
    int64_t flow[2], objective;
    OK(mcflow_solve_i64(2, 2, 0, tail, head, NULL, upper, cost, NULL, options, flow, NULL, NULL));
    CHECK(flow[0] == 4 && flow[1] == 4);
    OK(mcflow_solve_i64(2, 1, 0, tail + 1, head + 1, NULL, NULL, cost + 1, supply, options, NULL,
                        NULL, &objective));
    CHECK(objective == 2);
    OK(mcflow_solve_i64(0, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, options, NULL, NULL, &objective));
    CHECK(objective == 0);
}

static void no_optimum(const char *options) {
    Problem p = triangle();
    mark_outputs(&p);
    p.supply[0] = 13, p.supply[2] = -13;
    EXPECT(solve(&p, options), MCFLOW_INFEASIBLE, "12");

    p.tail[2] = 3, p.head[2] = 1, p.cost[2] = -3;
    p.upper[0] = p.upper[1] = p.upper[2] = INT64_MAX;
    EXPECT(solve(&p, options), MCFLOW_UNBOUNDED, "cycle");
    p.supply[0] = 14;
    EXPECT(solve(&p, options), MCFLOW_INFEASIBLE, "");
    CHECK(outputs_untouched(&p));

    p.supply[0] = 13, p.cost[2] = -2;
    OK(solve(&p, options));
    CHECK(p.objective == 26 && *mcflow_last_error() == '\0');
    free_problem(&p);
}

int main(void) {
    random_problems();
    FOR_EACH_ALGORITHM(options) {
        defaults_for_null(options);
        no_optimum(options);
    }
    return 0;
}
