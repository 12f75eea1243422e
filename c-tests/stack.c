/* A path of a million nodes solves on a stack of 256 KiB: nothing recurses. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <pthread.h>

enum { NODES = 1000000, STACK_BYTES = 256 * 1024 };

static void *solve_paths(void *unused) {
    Problem p = blank_problem(NODES, NODES, 0);
    for (int32_t arc = 0; arc < NODES; arc++) {
        p.tail[arc] = arc;
        p.head[arc] = (arc + 1) % NODES;
        p.upper[arc] = INT64_MAX;
        p.cost[arc] = 1 + arc % 3;
    }
    p.supply[0] = 5, p.supply[NODES - 1] = -5;
    FOR_EACH_ALGORITHM(options) {
        /* Without its last arc, the ring is a path. */
        p.arcs = NODES - 1;
        OK(solve(&p, options));
        check_optimum(&p);
    }

    mcflow_model *model = model_of(&p);
    OK(mcflow_model_solve(model, NULL));
    OK(mcflow_model_get_cost_ranges_i64(model, p.flow, NULL));
    OK(fetch(model, &p));
    mcflow_model_free(model);
    OK(mcflow_check_i64(NETWORK(p), NULL, p.flow, NULL, NULL));

    p.upper[NODES / 2] = 4;
    EXPECT(solve(&p, NULL), MCFLOW_INFEASIBLE, "");
    p.upper[NODES / 2] = INT64_MAX;
    p.arcs = NODES, p.cost[NODES - 1] = -3 * NODES;
    EXPECT(solve(&p, NULL), MCFLOW_UNBOUNDED, "");
    free_problem(&p);
    return unused;
}

int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0);
    CHECK(pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0);
    CHECK(pthread_create(&thread, &attributes, solve_paths, NULL) == 0);
    CHECK(pthread_join(thread, NULL) == 0);
    return 0;
}
