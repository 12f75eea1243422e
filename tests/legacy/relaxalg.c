/* Calls relaxalg as R's optmatch and rcbalance do. */
#include "check.h"
#include <string.h>

void relaxalg_(int *nodes, int *arcs, int *tail, int *head, int *cost, int *capacity, int *supply,
               int *flow, int *rc, int *crash, int *large, int *feasible);

#define EQUALS(array, ...) (memcmp(array, (int[]){__VA_ARGS__}, sizeof array) == 0)

struct call {
    int nodes, arcs, tail[4], head[4], cost[4], capacity[4], supply[3], flow[4], rc[4];
    int crash, large, feasible;
};

/* Node 1 sends 4 units to node 3. */
static const struct call example = {
    3, 4, {1, 2, 1, 3}, {2, 3, 3, 1}, {1, 1, 5, 2}, {3, 4, 9, 2}, {4, 0, -4}, {-7, -7, -7, -7},
    {1, 1, 5, 2}, 1, 536870911, -7,
};

static void solve(struct call *call, int *rc) {
    relaxalg_(&call->nodes, &call->arcs, call->tail, call->head, call->cost, call->capacity,
              call->supply, call->flow, rc, &call->crash, &call->large, &call->feasible);
}

static void fills_every_output(void) {
    struct call call = example;
    solve(&call, call.rc);
    CHECK(call.feasible == 1 && call.crash == 1);
    CHECK(EQUALS(call.flow, 3, 3, 1, 0) && EQUALS(call.capacity, 0, 1, 8, 2));
    CHECK(EQUALS(call.rc, -3, 0, 0, 7) && EQUALS(call.supply, 0, 0, 0));
    CHECK(EQUALS(call.cost, 1, 1, 5, 2));
}

static void takes_one_array_for_both_costs(void) {
    struct call call = example;
    solve(&call, call.cost);
    CHECK(EQUALS(call.flow, 3, 3, 1, 0) && EQUALS(call.cost, -3, 0, 0, 7));
}

static void starts_from_any_prices(void) {
    struct call call = example;
    const int price[] = {0, 40, -9, 13};
    for (int arc = 0; arc < 4; arc++)
        call.rc[arc] += price[call.head[arc]] - price[call.tail[arc]];
    solve(&call, call.rc);
    CHECK(EQUALS(call.flow, 3, 3, 1, 0) && EQUALS(call.rc, -3, 0, 0, 7));
}

static void minimises_rc_and_not_cost(void) {
    struct call call = example;
    call.rc[2] = 1;
    solve(&call, call.rc);
    CHECK(EQUALS(call.flow, 0, 0, 4, 0));
}

static void leaves_no_flow_when_infeasible(void) {
    struct call call = example;
    call.supply[0] = -4, call.supply[2] = 4;
    solve(&call, call.rc);
    CHECK(call.feasible == 0 && EQUALS(call.flow, 0, 0, 0, 0) && EQUALS(call.supply, 4, 0, -4));
    CHECK(EQUALS(call.capacity, 3, 4, 9, 2) && EQUALS(call.rc, 1, 1, 5, 2));
}

static void writes_nothing_beyond_large(void) {
    struct call calls[] = {example, example};
    calls[0].cost[3] = -example.large - 1;
    calls[1].capacity[3] = example.large + 1;
    for (int index = 0; index < 2; index++) {
        struct call call = calls[index];
        solve(&call, call.rc);
        CHECK(memcmp(&call, &calls[index], sizeof call) == 0);
    }
}

static void takes_null_for_empty_vectors(void) {
    int zero = 0, large = 1, feasible = 0;
    relaxalg_(&zero, &zero, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &zero, &large, &feasible);
    CHECK(feasible == 1);
}

/* Each of these prints its cause, which `run` looks for. */
static void returns_from_a_failure(void) {
    struct call calls[] = {example, example, example};
    calls[0].capacity[1] = -3;
    calls[1].head[2] = 9;
    calls[2].nodes = -1;
    for (int index = 0; index < 3; index++) {
        struct call call = calls[index];
        solve(&call, call.rc);
        CHECK(call.feasible == 0 && EQUALS(call.flow, 0, 0, 0, 0));
        call.feasible = -7;
        memcpy(call.flow, example.flow, sizeof call.flow);
        CHECK(memcmp(&call, &calls[index], sizeof call) == 0);
    }
}

/* The arc that closes the ring has a reduced cost of 3,500,000,000 at any optimal prices. */
static void clamps_reduced_costs(void) {
    int nodes = 7, arcs = 7, crash = 0, large = 536870911, feasible = 0;
    int tail[7], head[7], cost[7], capacity[7], flow[7], supply[7] = {1, 0, 0, 0, 0, 0, -1};
    for (int arc = 0; arc < 7; arc++)
        tail[arc] = arc + 1, head[arc] = (arc + 1) % 7 + 1, cost[arc] = 500000000, capacity[arc] = 5;
    relaxalg_(&nodes, &arcs, tail, head, cost, capacity, supply, flow, cost, &crash, &large,
              &feasible);
    CHECK(feasible == 1 && EQUALS(flow, 1, 1, 1, 1, 1, 1, 0));
    CHECK(EQUALS(cost, 0, 0, 0, 0, 0, 0, 2147483647));
}

int main(int count, char **arguments) {
    (void)arguments;
    if (count > 1) {
        returns_from_a_failure();
        return 0;
    }
    clamps_reduced_costs();
    fills_every_output();
    takes_one_array_for_both_costs();
    starts_from_any_prices();
    minimises_rc_and_not_cost();
    leaves_no_flow_when_infeasible();
    writes_nothing_beyond_large();
    takes_null_for_empty_vectors();
    return 0;
}
