/* The log and progress callbacks: cancelling, and calling the library from inside. */
#include "support.h"

#include <string.h>

static void count_line(void *lines, const char *line) {
    CHECK(*line && !strchr(line, '\n'));
    ++*(int *)lines;
}

static void logging(Problem *p) {
    mcflow_model *model = model_of(p);
    int lines = 0;
    OK(mcflow_model_set_log(model, count_line, &lines));
    OK(mcflow_model_solve(model, "verbose=off"));
    CHECK(lines == 0);
    OK(mcflow_model_load_i64(model, NETWORK(*p)));
    OK(mcflow_model_solve(model, NULL));
    CHECK(lines > 0);
    lines = 0;
    OK(mcflow_model_set_log(model, NULL, NULL));
    OK(mcflow_model_solve(model, NULL));
    CHECK(lines == 0);
    mcflow_model_free(model);
}

static int32_t cancel(void *calls, const char *phase, double seconds) {
    CHECK(*phase && seconds >= 0);
    return ++*(int *)calls;
}

static void cancelling(Problem *p, const char *options) {
    mcflow_model *model = model_of(p);
    int calls = 0;
    OK(mcflow_model_solve(model, options));
    OK(mcflow_model_set_progress(model, cancel, &calls));
    EXPECT(mcflow_model_solve(model, options), MCFLOW_STOPPED, "cancelled");
    CHECK(calls == 1);
    REFUSED(fetch(model, p), "stopped");
    OK(mcflow_model_set_progress(model, NULL, NULL));
    OK(mcflow_model_solve(model, options));
    OK(fetch(model, p));
    check_optimum(p);
    mcflow_model_free(model);
}

static int reentries;

static int32_t reenter(void *model, const char *phase, double seconds) {
    (void)phase, (void)seconds;
    REFUSED(mcflow_model_solve(model, NULL), "busy");
    REFUSED(mcflow_model_add_nodes_i64(model, 1000, NULL), "busy");
    REFUSED(mcflow_model_set_progress(model, NULL, NULL), "busy");
    REFUSED(mcflow_model_get_size(model, NULL, NULL), "busy");
    Problem other = triangle();
    OK(solve(&other, NULL));
    free_problem(&other);
    reentries++;
    return 0;
}

static void reentering(Problem *p) {
    mcflow_model *model = model_of(p);
    OK(mcflow_model_set_progress(model, reenter, model));
    OK(mcflow_model_solve(model, NULL));
    CHECK(reentries > 0);
    OK(fetch(model, p));
    check_optimum(p);
    mcflow_model_free(model);
}

static int32_t free_own_model(void *model, const char *phase, double seconds) {
    (void)phase, (void)seconds;
    mcflow_model_free(model);
    return 0;
}

/* Valgrind sees that the model is freed, and not too soon. */
static void freeing(const Problem *p) {
    mcflow_model *model = model_of(p);
    OK(mcflow_model_set_progress(model, free_own_model, model));
    EXPECT(mcflow_model_solve(model, NULL), MCFLOW_STOPPED, "");
}

int main(void) {
    Problem p = random_problem(30, 120, 0, 2);
    logging(&p);
    reentering(&p);
    freeing(&p);
    FOR_EACH_ALGORITHM(options) cancelling(&p, options);
    free_problem(&p);
    return 0;
}
