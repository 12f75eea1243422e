/* Vehicle scheduling with several depots, by Lagrangean relaxation with warm starts.
 *
 * A vehicle must return to the depot that it left, and each trip must be run once. Without the
 * second rule, and with a reward for each trip instead, the depots are separate circulations whose
 * costs give a lower bound. Subgradient steps raise the reward of a trip that no depot runs and
 * lower that of one which several run. Only those costs change, so each solve starts near its end.
 *
 * usage: lagrangean [TRIPS] */
#include <inttypes.h>

#include "timetable.h"

enum { DEPOTS = 3, STEPS = 300, STEPS_PER_SCHEDULE = 10, FIXED_COST = 1000, LONGEST_GAP = 120 };

typedef struct {
    int32_t trips;
    mcflow_model *depot[DEPOTS];
    int64_t *trip_arc; /* in every model, arc t runs trip t */
    int64_t *flow, *scratch;
    double *reward;
    int *runs;  /* how many depots run each trip */
    int *owner; /* the last depot that ran it */
} Relaxation;

static void add_arc(mcflow_model *model, int32_t tail, int32_t head, int64_t cost) {
    const int64_t one = 1;
    require(mcflow_model_add_arcs_i64(model, 1, &tail, &head, NULL, &one, &cost));
}

static mcflow_model *depot_model(const Timetable *table, int stop) {
    int32_t trips = table->trips, depot = 2 * trips;
    mcflow_model *model = mcflow_model_new();
    require(mcflow_model_load_i64(model, table->nodes, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL));
    for (int32_t t = 0; t < trips; t++) add_arc(model, trips + t, t, 0);
    Arcs links = arcs_with_room(trips);
    for (int32_t t = 0; t < trips; t++) {
        add_arc(model, depot, trips + t, FIXED_COST + depot_run(table, stop, table->trip[t].from));
        add_arc(model, t, depot, depot_run(table, stop, table->trip[t].to));
        links.count = links_from(table, t, links.head, links.cost);
        for (int64_t link = 0; link < links.count; link++) add_arc(model, t, links.head[link], links.cost[link]);
    }
    arcs_free(links);
    return model;
}

/* Solves one depot with the given costs for its trips, and returns its objective. */
static int64_t solve_depot(Relaxation *state, mcflow_model *model, const int64_t *cost) {
    int64_t objective;
    require(mcflow_model_set_costs_i64(model, state->trips, state->trip_arc, cost));
    require(mcflow_model_solve(model, NULL)); /* starts from this depot's last solution */
    require(mcflow_model_get_solution_i64(model, state->flow, NULL, &objective));
    return objective;
}

static int64_t lower_bound(Relaxation *state) {
    int64_t bound = 0, *cost = state->scratch;
    for (int32_t t = 0; t < state->trips; t++) {
        cost[t] = -llround(state->reward[t]);
        bound -= cost[t];
        state->runs[t] = 0;
    }
    for (int d = 0; d < DEPOTS; d++) {
        bound += solve_depot(state, state->depot[d], cost);
        for (int32_t t = 0; t < state->trips; t++) {
            if (state->flow[t] == 0) continue;
            state->runs[t]++;
            state->owner[t] = d;
        }
    }
    return bound;
}

/* The cost of a true schedule, in which each depot runs exactly the trips that it owns. */
static int64_t upper_bound(Relaxation *state, mcflow_model *const *planner) {
    int64_t total = 0, objective, *runs = state->scratch;
    for (int d = 0; d < DEPOTS; d++) {
        for (int32_t t = 0; t < state->trips; t++) runs[t] = state->owner[t] == d;
        require(mcflow_model_set_bounds_i64(planner[d], state->trips, state->trip_arc, runs, runs));
        require(mcflow_model_solve(planner[d], NULL));
        require(mcflow_model_get_solution_i64(planner[d], NULL, NULL, &objective));
        total += objective;
    }
    return total;
}

/* Polyak's step, which would raise a linear bound by `gain`. */
static void move_rewards(Relaxation *state, double gain) {
    double norm = 0;
    for (int32_t t = 0; t < state->trips; t++) norm += (1 - state->runs[t]) * (1 - state->runs[t]);
    for (int32_t t = 0; t < state->trips && norm > 0; t++) state->reward[t] += gain / norm * (1 - state->runs[t]);
}

int main(int count, char **words) {
    Timetable *table = timetable_new(count > 1 ? atoi(words[1]) : 60, LONGEST_GAP);
    int32_t trips = table->trips;
    Relaxation state = {.trips = trips};
    mcflow_model *planner[DEPOTS];
    for (int d = 0; d < DEPOTS; d++) {
        state.depot[d] = depot_model(table, d);
        planner[d] = depot_model(table, d);
    }
    int64_t arcs;
    require(mcflow_model_get_size(planner[0], NULL, &arcs));
    state.trip_arc = zeroed(trips, sizeof(int64_t));
    state.flow = zeroed(arcs, sizeof(int64_t));
    state.scratch = zeroed(trips, sizeof(int64_t));
    state.reward = zeroed(trips, sizeof(double));
    state.runs = zeroed(trips, sizeof(int));
    state.owner = zeroed(trips, sizeof(int));
    for (int32_t t = 0; t < trips; t++) state.trip_arc[t] = t;

    int64_t lower = 0, upper = INT64_MAX;
    double share = 1;
    for (int step = 0; step < STEPS && lower < upper; step++) {
        int64_t bound = lower_bound(&state);
        if (bound > lower) lower = bound;
        if (step % STEPS_PER_SCHEDULE == 0) {
            int64_t cost = upper_bound(&state, planner);
            if (cost < upper) upper = cost;
        }
        move_rewards(&state, share * (double)(upper - bound));
        share *= 0.99;
    }
    double gap = 100.0 * (double)(upper - lower) / (double)upper;
    printf("the best schedule costs %" PRId64 ", at most %.1f%% above the optimum\n", upper, gap);

    for (int d = 0; d < DEPOTS; d++) {
        mcflow_model_free(state.depot[d]);
        mcflow_model_free(planner[d]);
    }
    free(state.trip_arc), free(state.flow), free(state.scratch);
    free(state.reward), free(state.runs), free(state.owner);
    timetable_free(table);
    /* A bound above a true schedule would be wrong, and one far below it useless. */
    return 0 <= gap && gap < 10 ? EXIT_SUCCESS : EXIT_FAILURE;
}
