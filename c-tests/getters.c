/* A model gives the proof of each outcome and its statistics, and never stale data. */
#include "support.h"

#include <string.h>

static void nothing_to_read(void) {
    mcflow_model_free(NULL);
    REFUSED(mcflow_model_solve(NULL, NULL), "model is NULL");
    REFUSED(mcflow_model_get_size(NULL, NULL, NULL), "model is NULL");
    REFUSED(mcflow_model_set_log(NULL, NULL, NULL), "model is NULL");
    mcflow_model *model = mcflow_model_new();
    REFUSED(mcflow_model_solve(model, NULL), "load one first");
    REFUSED(mcflow_model_get_solution_i64(model, NULL, NULL, NULL), "load one first");
    mcflow_model_free(model);
}

static void optimum(const char *options) {
    Problem p = triangle();
    mcflow_model *model = model_of(&p);
    int32_t nodes, state[3], tail[2] = {0}, head[2];
    int64_t arcs;
    p.cost[0] = 1000; /* The model has its own copy. */
    OK(mcflow_model_solve(model, options));
    OK(mcflow_model_get_basis(model, state));
    CHECK(state[0] == MCFLOW_ARC_UPPER && state[1] == MCFLOW_ARC_BASIC && state[2] == MCFLOW_ARC_BASIC);
    OK(mcflow_model_get_size(model, &nodes, &arcs));
    CHECK(nodes == 3 && arcs == 3);
    REFUSED(mcflow_model_get_arcs_i64(model, 2, I64(1, 4), tail, NULL, NULL, NULL, NULL), "arc 4");
    CHECK(tail[0] == 0);
    OK(mcflow_model_get_arcs_i64(model, 2, I64(2, 1), tail, head, p.lower, p.upper, p.cost));
    CHECK(tail[0] == 2 && head[0] == 3 && p.upper[0] == 5 && p.upper[1] == 3 && p.cost[1] == 1);
    REFUSED(mcflow_model_get_cost_ranges_i64(model, p.flow, p.flow), "lowest and highest overlap");
    REFUSED(mcflow_model_get_cut(model, NULL, NULL), "it has an optimum");
    REFUSED(mcflow_model_get_cycle(model, NULL, NULL), "it has an optimum");
    mcflow_model_free(model);
    free_problem(&p);
}

static void check_cut(const mcflow_model *model, const Problem *p) {
    int32_t count, node[3];
    bool inside[4] = {false};
    int64_t supply = 0, most_out = 0, most_in = 0;
    OK(mcflow_model_get_cut(model, &count, NULL));
    CHECK(1 <= count && count <= 3);
    OK(mcflow_model_get_cut(model, NULL, node));
    for (int32_t k = 0; k < count; k++) inside[node[k]] = true, supply += p->supply[node[k] - 1];
    for (int64_t arc = 0; arc < p->arcs; arc++) {
        if (inside[p->tail[arc]] && !inside[p->head[arc]]) most_out += p->upper[arc];
        if (inside[p->head[arc]] && !inside[p->tail[arc]]) most_in += p->upper[arc];
    }
    CHECK(supply > most_out || -supply > most_in);
}

static void infeasible(const char *options) {
    Problem p = triangle();
    char words[128] = "balance=partial ";
    int64_t surplus, shortfall;
    p.supply[0] = 15, p.supply[2] = -15;
    mark_outputs(&p);
    mcflow_model *model = model_of(&p);
    EXPECT(mcflow_model_solve(model, options), MCFLOW_INFEASIBLE, "15");
    check_cut(model, &p);
    CHECK(strstr(mcflow_last_error(), "15"));
    REFUSED(fetch(model, &p), "it is infeasible");
    CHECK(outputs_untouched(&p));

    OK(mcflow_model_set_supplies_i64(model, 1, I32(1), I64(20)));
    REFUSED(mcflow_model_get_cut(model, NULL, NULL), "has not been solved");
    OK(mcflow_model_solve(model, strcat(words, options)));
    OK(mcflow_model_get_unrouted_i64(model, &surplus, &shortfall));
    CHECK(surplus == 8 && shortfall == 3);
    mcflow_model_free(model);
    free_problem(&p);
}

static void unbounded(const char *options) {
    mcflow_model *model = mcflow_model_new();
    int64_t count, arc[3];
    OK(mcflow_model_load_i64(model, 3, 4, 1, I32(1, 2, 3, 1), I32(3, 1, 2, 2), NULL, NULL,
                             I64(1, 1, -3, 9), NULL));
    EXPECT(mcflow_model_solve(model, options), MCFLOW_UNBOUNDED, "cycle");
    OK(mcflow_model_get_cycle(model, &count, arc));
    CHECK(count == 3);
    const int64_t follows[] = {[1] = 3, [3] = 2, [2] = 1, [4] = 0};
    for (int k = 0; k < 3; k++) CHECK(follows[arc[k]] == arc[(k + 1) % 3]);
    REFUSED(mcflow_model_get_basis(model, NULL), "it is unbounded");
    mcflow_model_free(model);
}

static void statistics(const char *options) {
    Problem p = random_problem(40, 200, 0, 1);
    mcflow_model *model = model_of(&p);
    const char *text, *name = strchr(options, '=') + 1;
    double total, part;
    REFUSED(mcflow_model_get_statistics(model, &text), "has not been solved");
    OK(mcflow_model_solve(model, options));
    OK(mcflow_model_get_statistics(model, &text));
    CHECK(strncmp(text, "method=", 7) == 0);
    CHECK(strcmp(name, "auto") == 0 || (strncmp(text + 7, name, strlen(name)) == 0 && text[7 + strlen(name)] == ' '));
    OK(mcflow_model_get_statistic(model, "time", &total));
    OK(mcflow_model_get_statistic(model, "time-prepare", &part));
    CHECK(0 < part && part < total);
    REFUSED(mcflow_model_get_statistic(model, "pivot", &part), "no 'pivot'; it has time, time-prepare");
    if (strcmp(name, "simplex") == 0) {
        OK(mcflow_model_get_statistic(model, "pivots", &total));
        CHECK(total > 0 && strstr(text, " pivots="));
    }

    EXPECT(mcflow_model_solve(model, "time-limit=0"), MCFLOW_STOPPED, "stopped");
    OK(mcflow_model_get_statistics(model, &text));
    CHECK(strncmp(text, "method=none ", 12) == 0);
    mcflow_model_free(model);
    free_problem(&p);
}

int main(void) {
    nothing_to_read();
    FOR_EACH_ALGORITHM(options) {
        optimum(options);
        infeasible(options);
        unbounded(options);
        statistics(options);
    }
    return 0;
}
