/* What the C tests share: expectations, random problems, and a check of an optimum's proof. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <mcflow.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A test is silent unless it fails. Then it names the line and exits. */
#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define OK(call) EXPECT(call, 0, "")
/* The call gives this status, with `text` in its message. */
#define EXPECT(call, status, text) expect(__FILE__, __LINE__, #call, call, status, text)
#define REFUSED(call, text) EXPECT(call, MCFLOW_ERROR_ARGUMENT, text)

/* Runs the statement that follows with `options` set to "algorithm=NAME", for every name. */
#define FOR_EACH_ALGORITHM(options) \
    for (const char *const *each = algorithm_options(), *options; (options = next_case(*each)); each++)

/* The arguments `nodes` to `supply` of a Problem. */
#define NETWORK(p) \
    (p).nodes, (p).arcs, (p).base, (p).tail, (p).head, (p).lower, (p).upper, (p).cost, (p).supply

#define I32(...) ((int32_t[]){__VA_ARGS__})
#define I64(...) ((int64_t[]){__VA_ARGS__})
#define F64(...) ((double[]){__VA_ARGS__})

/* A problem, with room for its answer. */
typedef struct {
    int32_t nodes;
    int64_t arcs;
    int32_t base;
    int32_t *tail, *head;
    int64_t *lower, *upper, *cost, *supply;
    int64_t *flow, *potential, objective;
} Problem;

void fail(const char *file, int line, const char *what);
void expect(const char *file, int line, const char *call, int32_t status, int32_t wanted,
            const char *text);
/* Names the case in the report of a failure, and gives the name back. */
const char *next_case(const char *name);
/* The algorithms of the options table, ended by NULL. */
const char *const *algorithm_options(void);

/* Zeroed memory, or the end of the test. */
void *zeroed(size_t count, size_t size);
/* Every array is zero. */
Problem blank_problem(int32_t nodes, int64_t arcs, int32_t base);
/* A problem that has an optimum, with lower bounds, negative costs, loops and unlimited arcs. */
Problem random_problem(int32_t nodes, int64_t arcs, int32_t base, uint64_t seed);
/* Four units go from node 1 to node 3: three by arcs 1 and 2, and one by arc 3. They cost 11. */
Problem triangle(void);
void free_problem(Problem *problem);

/* Solves in one call, into the problem's own outputs. */
int32_t solve(Problem *problem, const char *options);
mcflow_model *model_of(const Problem *problem);
/* Reads a model's solution into the problem's outputs. */
int32_t fetch(const mcflow_model *model, Problem *problem);

/* Checks bounds, conservation, complementary slackness and the objective. */
void check_optimum(const Problem *problem);
/* Fills the outputs with a pattern, and tests that they still hold it. */
void mark_outputs(Problem *problem);
bool outputs_untouched(const Problem *problem);

#endif
