/* Each allocation of a call fails in turn. The call must give the memory error and leak nothing.
 * The linker sends the static library's calls of the allocator here. */
#include "support.h"

#include <errno.h>
#include <stdlib.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
int __real_posix_memalign(void **memory, size_t alignment, size_t size);
void __real_free(void *memory);

/* How many more allocations succeed, or -1 for all. */
static long allowance = -1;
static long live;

static bool refuses(void) {
    if (allowance < 0) return false;
    if (allowance == 0) return true;
    allowance--;
    return false;
}

void *__wrap_malloc(size_t size) { return refuses() ? NULL : (live++, __real_malloc(size)); }

void *__wrap_calloc(size_t count, size_t size) {
    return refuses() ? NULL : (live++, __real_calloc(count, size));
}

void *__wrap_realloc(void *old, size_t size) {
    return refuses() ? NULL : (live += !old, __real_realloc(old, size));
}

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    return refuses() ? ENOMEM : (live++, __real_posix_memalign(memory, alignment, size));
}

void __wrap_free(void *memory) {
    live -= memory != NULL;
    __real_free(memory);
}

/* Repeats the call with one more allocation allowed each time, until it gives `wanted`. */
#define STARVE(call, wanted)                                      \
    for (long allowed = 0;; allowed++) {                          \
        allowance = allowed;                                      \
        int32_t status = call;                                    \
        allowance = -1;                                           \
        if (status == wanted) break;                              \
        EXPECT(status, MCFLOW_ERROR_MEMORY, "out of memory");     \
    }

static void one_call(Problem *p, const char *options) {
    STARVE(solve(p, options), MCFLOW_OPTIMAL);
    check_optimum(p);
    STARVE(mcflow_check_i64(NETWORK(*p), NULL, p->flow, NULL, NULL), MCFLOW_OPTIMAL);
    STARVE(mcflow_solve_f64(3, 3, 0, I32(0, 1, 0), I32(1, 2, 2), NULL, F64(0.3, 0.3, 0.9), F64(0.1, 0.1, 0.5),
                            F64(0.4, 0, -0.4), options, NULL, NULL, NULL),
           MCFLOW_OPTIMAL);
}

static void max_flow(const char *options) {
    STARVE(mcflow_max_flow_f64(4, 4, 0, I32(0, 1, 2, 2), I32(1, 2, 1, 3), F64(1e40, 1e30, 1.0 / 3, 1e50), 0, 3,
                               options, NULL, NULL, NULL),
           MCFLOW_OPTIMAL);
}

static void handle(Problem *p, const char *options) {
    mcflow_model *model = mcflow_model_new();
    int32_t nodes;
    int64_t arcs;
    STARVE(mcflow_model_load_i64(model, p->nodes, 0, 0, NULL, NULL, NULL, NULL, NULL, p->supply), 0);
    STARVE(mcflow_model_add_arcs_i64(model, p->arcs, p->tail, p->head, p->lower, p->upper, p->cost), 0);
    STARVE(mcflow_model_solve(model, options), MCFLOW_OPTIMAL);
    STARVE(fetch(model, p), 0);
    check_optimum(p);
    STARVE(mcflow_model_get_cost_ranges_i64(model, NULL, NULL), 0);
    STARVE(mcflow_model_set_start_i64(model, p->flow, p->potential), 0);
    STARVE(mcflow_model_add_nodes_i64(model, 2, NULL), 0);
    STARVE(mcflow_model_solve(model, options), MCFLOW_OPTIMAL);
    STARVE(mcflow_model_close_arcs(model, 1, I64(0)), 0);
    OK(mcflow_model_get_size(model, &nodes, &arcs));
    CHECK(nodes == p->nodes + 2 && arcs == p->arcs);
    mcflow_model_free(model);
}

int main(void) {
    Problem p = random_problem(40, 200, 0, 7);
    algorithm_options();
    long before = live;
    allowance = 0;
    CHECK(mcflow_model_new() == NULL);
    allowance = -1;
    FOR_EACH_ALGORITHM(options) {
        one_call(&p, options);
        max_flow(options);
        handle(&p, options);
        CHECK(live == before);
    }
    free_problem(&p);
    return 0;
}
