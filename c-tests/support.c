#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_ALGORITHMS 32
#define MARK INT64_C(-7777777)

static const char *current_case;

void fail(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: %s\n  case: %s\n  last error: %s\n", file, line, what,
            current_case ? current_case : "none", mcflow_last_error());
    exit(EXIT_FAILURE);
}

void expect(const char *file, int line, const char *call, int32_t status, int32_t wanted,
            const char *text) {
    if (status != wanted || !strstr(mcflow_last_error(), text)) {
        fprintf(stderr, "status %d; wanted %d with \"%s\"\n", status, wanted, text);
        fail(file, line, call);
    }
}

const char *next_case(const char *name) { return current_case = name; }

const char *const *algorithm_options(void) {
    static char words[MOST_ALGORITHMS][64];
    static const char *list[MOST_ALGORITHMS + 1];
    if (list[0]) return list;
    const char *name = strstr(mcflow_options(), "algorithm\t");
    CHECK(name);
    name = strchr(name, '\t');
    int count = 0;
    do {
        int length = (int)strcspn(++name, "|\t");
        CHECK(count < MOST_ALGORITHMS);
        snprintf(words[count], sizeof words[count], "algorithm=%.*s", length, name);
        list[count] = words[count];
        count++;
        name += length;
    } while (*name == '|');
    return list;
}

void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    CHECK(memory);
    return memory;
}

Problem blank_problem(int32_t nodes, int64_t arcs, int32_t base) {
    return (Problem){
        .nodes = nodes,
        .arcs = arcs,
        .base = base,
        .tail = zeroed(arcs, sizeof(int32_t)),
        .head = zeroed(arcs, sizeof(int32_t)),
        .lower = zeroed(arcs, sizeof(int64_t)),
        .upper = zeroed(arcs, sizeof(int64_t)),
        .cost = zeroed(arcs, sizeof(int64_t)),
        .supply = zeroed(nodes, sizeof(int64_t)),
        .flow = zeroed(arcs, sizeof(int64_t)),
        .potential = zeroed(nodes, sizeof(int64_t)),
    };
}

static int32_t draw(uint64_t *state, int32_t limit) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int32_t)((*state >> 33) % (uint64_t)limit);
}

/* The supplies are those of a hidden flow, and no unlimited arc has a negative cost. */
Problem random_problem(int32_t nodes, int64_t arcs, int32_t base, uint64_t seed) {
    Problem p = blank_problem(nodes, arcs, base);
    for (int64_t arc = 0; arc < arcs; arc++) {
        int32_t tail = draw(&seed, nodes), head = draw(&seed, nodes);
        bool unlimited = draw(&seed, 5) == 0;
        p.tail[arc] = tail + base;
        p.head[arc] = head + base;
        p.lower[arc] = draw(&seed, 4) == 0 ? draw(&seed, 11) - 5 : 0;
        int64_t hidden = p.lower[arc] + draw(&seed, 20);
        p.upper[arc] = unlimited ? INT64_MAX : hidden + draw(&seed, 20);
        p.cost[arc] = draw(&seed, 1000) - (unlimited ? 0 : 200);
        p.supply[tail] += hidden;
        p.supply[head] -= hidden;
    }
    return p;
}

Problem triangle(void) {
    Problem p = blank_problem(3, 3, 1);
    memcpy(p.tail, I32(1, 2, 1), 3 * sizeof *p.tail);
    memcpy(p.head, I32(2, 3, 3), 3 * sizeof *p.head);
    memcpy(p.upper, I64(3, 5, 9), 3 * sizeof *p.upper);
    memcpy(p.cost, I64(1, 1, 5), 3 * sizeof *p.cost);
    memcpy(p.supply, I64(4, 0, -4), 3 * sizeof *p.supply);
    return p;
}

void free_problem(Problem *p) {
    void *arrays[] = {p->tail, p->head,   p->lower, p->upper,
                      p->cost, p->supply, p->flow,  p->potential};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) free(arrays[k]);
}

int32_t solve(Problem *p, const char *options) {
    return mcflow_solve_i64(NETWORK(*p), options, p->flow, p->potential, &p->objective);
}

mcflow_model *model_of(const Problem *p) {
    mcflow_model *model = mcflow_model_new();
    OK(mcflow_model_load_i64(model, NETWORK(*p)));
    return model;
}

int32_t fetch(const mcflow_model *model, Problem *p) {
    return mcflow_model_get_solution_i64(model, p->flow, p->potential, &p->objective);
}

void check_optimum(const Problem *p) {
    int64_t *outflow = zeroed(p->nodes, sizeof *outflow), total = 0;
    for (int64_t arc = 0; arc < p->arcs; arc++) {
        int32_t tail = p->tail[arc] - p->base, head = p->head[arc] - p->base;
        int64_t flow = p->flow[arc];
        int64_t reduced = p->cost[arc] - p->potential[tail] + p->potential[head];
        CHECK(p->lower[arc] <= flow && flow <= p->upper[arc]);
        CHECK(reduced <= 0 || flow == p->lower[arc]);
        CHECK(reduced >= 0 || flow == p->upper[arc]);
        outflow[tail] += flow;
        outflow[head] -= flow;
        total += p->cost[arc] * flow;
    }
    for (int32_t node = 0; node < p->nodes; node++) CHECK(outflow[node] == p->supply[node]);
    CHECK(total == p->objective);
    free(outflow);
}

void mark_outputs(Problem *p) {
    for (int64_t arc = 0; arc < p->arcs; arc++) p->flow[arc] = MARK;
    for (int32_t node = 0; node < p->nodes; node++) p->potential[node] = MARK;
    p->objective = MARK;
}

bool outputs_untouched(const Problem *p) {
    bool untouched = p->objective == MARK;
    for (int64_t arc = 0; arc < p->arcs; arc++) untouched &= p->flow[arc] == MARK;
    for (int32_t node = 0; node < p->nodes; node++) untouched &= p->potential[node] == MARK;
    return untouched;
}
