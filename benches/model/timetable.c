/* Times one large timetable, and measures the memory that its solve takes. */
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "../../examples/timetable.h"

static const char USAGE[] =
    "usage: timetable stored|implicit TRIPS LONGEST_GAP [OPTIONS]\n"
    "stored:   every arc is in the caller's arrays, and one call solves\n"
    "implicit: the model starts with no arcs, and a callback computes them\n";

typedef struct {
    double wall, cpu, peak_mib;
} Usage;

static Usage usage_now(void) {
    struct timespec wall;
    struct rusage own;
    clock_gettime(CLOCK_MONOTONIC, &wall);
    getrusage(RUSAGE_SELF, &own);
    return (Usage){wall.tv_sec + 1e-9 * wall.tv_nsec, (double)clock() / CLOCKS_PER_SEC, own.ru_maxrss / 1024.0};
}

static void report(Usage before, int32_t nodes, int64_t arcs, int64_t objective) {
    Usage after = usage_now();
    printf("nodes=%d arcs=%" PRId64 " objective=%" PRId64 " wall=%.2f cpu=%.2f solve-mib=%.0f peak-mib=%.0f\n", nodes,
           arcs, objective, after.wall - before.wall, after.cpu - before.cpu, after.peak_mib - before.peak_mib,
           after.peak_mib);
}

static void solve_stored(const Timetable *table, const char *options) {
    Arcs arcs = list_arcs(table, 0, 1);
    int64_t *upper = zeroed(arcs.count, sizeof *upper), *flow = zeroed(arcs.count, sizeof *flow);
    int64_t *potential = zeroed(table->nodes, sizeof *potential), objective;
    /* Writing the flows makes them resident, so that they count among the caller's arrays. */
    for (int64_t arc = 0; arc < arcs.count; arc++) upper[arc] = flow[arc] = 1;

    Usage before = usage_now();
    require(mcflow_solve_i64(table->nodes, arcs.count, 0, arcs.tail, arcs.head, NULL, upper, arcs.cost, table->supply,
                             options, flow, potential, &objective));
    report(before, table->nodes, arcs.count, objective);
    require(mcflow_check_i64(table->nodes, arcs.count, 0, arcs.tail, arcs.head, NULL, upper, arcs.cost, table->supply,
                             NULL, flow, potential, &objective));
    free(upper), free(flow), free(potential);
    arcs_free(arcs);
}

/* Lists in `row` the arcs of negative reduced cost that leave a node. */
static void negative_arcs(const Timetable *table, int32_t node, const int64_t *potential, Arcs *row) {
    int32_t count = arcs_from(table, node, row->tail, row->head, row->cost);
    row->count = 0;
    for (int32_t arc = 0; arc < count; arc++) {
        if (row->cost[arc] - potential[node] + potential[row->head[arc]] >= 0) continue;
        row->head[row->count] = row->head[arc];
        row->cost[row->count++] = row->cost[arc];
    }
}

static int32_t price(void *user, int32_t nodes, const int64_t *potential, mcflow_offers *offers) {
    const Timetable *table = user;
    Arcs row = arcs_with_room(table->trips);
    int32_t status = 0;
    for (int32_t node = 0; node < nodes && status == 0; node++) {
        negative_arcs(table, node, potential, &row);
        status = mcflow_offer_arcs_i64(offers, row.count, row.tail, row.head, NULL, row.cost);
    }
    arcs_free(row);
    return status;
}

/* Whether no arc has a negative reduced cost, and the dual objective is the schedule's cost. */
static int proves(const Timetable *table, const int64_t *potential, int64_t objective) {
    Arcs row = arcs_with_room(table->trips);
    for (int32_t node = 0; node < table->nodes && row.count == 0; node++) {
        negative_arcs(table, node, potential, &row);
        objective -= table->supply[node] * potential[node];
    }
    arcs_free(row);
    return row.count == 0 && objective == 0;
}

static void solve_implicit(Timetable *table, const char *options) {
    int64_t arcs = count_arcs(table, 0, 1), objective, *potential = zeroed(table->nodes, sizeof *potential);
    const char *statistics;

    Usage before = usage_now();
    mcflow_model *model = mcflow_model_new();
    require(mcflow_model_load_i64(model, table->nodes, 0, 0, NULL, NULL, NULL, NULL, NULL, table->supply));
    require(mcflow_model_set_pricing_i64(model, price, table));
    require(mcflow_model_solve(model, options));
    require(mcflow_model_get_solution_i64(model, NULL, potential, &objective));
    report(before, table->nodes, arcs, objective);
    require(mcflow_model_get_statistics(model, &statistics));
    puts(statistics);
    if (!proves(table, potential, objective)) {
        fputs("wrong answer: the potentials do not prove the objective\n", stderr);
        exit(EXIT_FAILURE);
    }
    mcflow_model_free(model);
    free(potential);
}

int main(int count, char **words) {
    int is_stored = count > 1 && strcmp(words[1], "stored") == 0;
    if (count < 4 || count > 5 || (!is_stored && strcmp(words[1], "implicit") != 0)) {
        fputs(USAGE, stderr);
        return 2;
    }
    Timetable *table = timetable_new(atoi(words[2]), atoi(words[3]));
    /* Without OPTIONS, words[4] is null. */
    if (is_stored)
        solve_stored(table, words[4]);
    else
        solve_implicit(table, words[4]);
    timetable_free(table);
    return 0;
}
