/* A model that starts with no arcs prices its way to the whole problem's optimum. */
#include "support.h"

enum { SIDE = 12 };

/* An assignment problem in which every pair has its own cost. */
static Problem assignment(void) {
    Problem p = blank_problem(2 * SIDE, SIDE * SIDE, 1);
    for (int arc = 0; arc < p.arcs; arc++) {
        p.tail[arc] = 1 + arc / SIDE;
        p.head[arc] = 1 + SIDE + arc % SIDE;
        p.upper[arc] = INT64_MAX;
        p.cost[arc] = arc * arc * 37 % 1009;
    }
    for (int node = 0; node < p.nodes; node++) p.supply[node] = node < SIDE ? 1 : -1;
    return p;
}

static mcflow_model *without_arcs(Problem *p, mcflow_price_i64 price) {
    mcflow_model *model = mcflow_model_new();
    OK(mcflow_model_set_pricing_i64(model, price, p));
    OK(mcflow_model_load_i64(model, p->nodes, 0, 1, NULL, NULL, NULL, NULL, NULL, p->supply));
    return model;
}

static int32_t price(void *user, int32_t nodes, const int64_t *potential, mcflow_offers *offers) {
    const Problem *p = user;
    CHECK(nodes == p->nodes);
    for (int arc = 0; arc < p->arcs; arc++)
        if (p->cost[arc] - potential[p->tail[arc] - 1] + potential[p->head[arc] - 1] < 0)
            OK(mcflow_offer_arcs_i64(offers, 1, p->tail + arc, p->head + arc, NULL, p->cost + arc));
    return 0;
}

/* The model's flows, put on the arcs of the whole problem, must be optimal there. */
static void reaches_the_optimum(Problem *p, const char *options) {
    mcflow_model *model = without_arcs(p, price);
    int64_t arcs, flow[SIDE * SIDE];
    OK(mcflow_model_solve(model, options));
    OK(mcflow_model_get_size(model, NULL, &arcs));
    CHECK(arcs < p->arcs);
    OK(mcflow_model_get_solution_i64(model, flow, p->potential, &p->objective));
    for (int arc = 0; arc < p->arcs; arc++) p->flow[arc] = 0;
    for (int64_t arc = 1; arc <= arcs; arc++) {
        int32_t tail, head;
        OK(mcflow_model_get_arcs_i64(model, 1, &arc, &tail, &head, NULL, NULL, NULL));
        p->flow[(tail - 1) * SIDE + head - 1 - SIDE] = flow[arc - 1];
    }
    check_optimum(p);
    mcflow_model_free(model);
}

static enum { STOP, BAD_NODE, NULL_ARRAY, WRONG_TYPE } misdeed;

/* It ignores the status of its bad offer, and goes on as if nothing were wrong. */
static int32_t misbehave(void *user, int32_t nodes, const int64_t *potential, mcflow_offers *offers) {
    (void)user, (void)potential;
    if (misdeed == STOP) return 1;
    if (misdeed == BAD_NODE) mcflow_offer_arcs_i64(offers, 1, I32(1), I32(nodes + 1), NULL, I64(0));
    if (misdeed == NULL_ARRAY) mcflow_offer_arcs_i64(offers, 1, I32(1), I32(2), NULL, NULL);
    if (misdeed == WRONG_TYPE) mcflow_offer_arcs_f64(offers, 1, I32(1), I32(2), NULL, F64(0));
    REFUSED(mcflow_offer_arcs_i64(offers, 0, NULL, NULL, NULL, NULL), "");
    return 0;
}

static void a_failed_offer_fails_the_solve(Problem *p) {
    mcflow_model *model = without_arcs(p, misbehave);
    misdeed = STOP;
    EXPECT(mcflow_model_solve(model, NULL), MCFLOW_STOPPED, "");
    misdeed = BAD_NODE;
    REFUSED(mcflow_model_solve(model, NULL), "head 25 is outside 1..24");
    misdeed = NULL_ARRAY;
    REFUSED(mcflow_model_solve(model, NULL), "cost is NULL");
    misdeed = WRONG_TYPE;
    REFUSED(mcflow_model_solve(model, NULL), "holds i64 data");
    REFUSED(mcflow_offer_arcs_i64(NULL, 0, NULL, NULL, NULL, NULL), "offers is NULL");
    OK(mcflow_model_set_pricing_i64(model, price, p));
    OK(mcflow_model_solve(model, NULL));
    mcflow_model_free(model);
}

/* Two tiers of five units each. It offers only the best one that is not stored. */
static int32_t best_tier(void *user, int32_t nodes, const int64_t *potential, mcflow_offers *offers) {
    (void)user, (void)nodes;
    const int64_t cost[] = {10, 15};
    int8_t is_stored[2];
    OK(mcflow_find_stored_i64(offers, 2, I32(0, 0), I32(1, 1), I64(5, 5), cost, is_stored));
    for (int tier = 0; tier < 2; tier++)
        if (!is_stored[tier] && cost[tier] - potential[0] + potential[1] < 0)
            return mcflow_offer_arcs_i64(offers, 1, I32(0), I32(1), I64(5), cost + tier);
    return 0;
}

static void stored_arcs_hide_no_others(void) {
    mcflow_model *model = mcflow_model_new();
    int64_t objective, count, arc[3], flow[3];
    OK(mcflow_model_load_i64(model, 2, 1, 0, I32(0), I32(1), NULL, NULL, I64(100), I64(10, -10)));
    OK(mcflow_model_solve(model, NULL));
    OK(mcflow_model_set_pricing_i64(model, best_tier, NULL));
    OK(mcflow_model_solve(model, NULL));
    OK(mcflow_model_get_solution_i64(model, NULL, NULL, &objective));
    CHECK(objective == 125);
    OK(mcflow_model_get_used_flows_i64(model, &count, arc, flow));
    CHECK(count == 2 && arc[0] == 1 && arc[1] == 2 && flow[0] == 5 && flow[1] == 5);
    OK(mcflow_model_get_changed_flows_i64(model, &count, arc, flow));
    CHECK(count == 3 && arc[0] == 0 && flow[0] == 0 && flow[2] == 5);
    mcflow_model_free(model);
}

int main(void) {
    stored_arcs_hide_no_others();
    Problem p = assignment();
    FOR_EACH_ALGORITHM(options) reaches_the_optimum(&p, options);
    a_failed_offer_fails_the_solve(&p);
    free_problem(&p);
    return 0;
}
