/* Every algorithm stops in the middle of a long solve, and its model stays usable. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <stdio.h>
#include <time.h>

/* Other processes cannot stretch this thread's CPU time, which never runs ahead of the wall's. */
static double cpu_seconds(void) {
    struct timespec now;
    CHECK(clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) == 0);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

static void one_call(Problem *p, const char *algorithm, double limit) {
    const double grace = 0.25;
    char options[128];
    snprintf(options, sizeof options, "%s time-limit=%g", algorithm, limit);
    double start = cpu_seconds();
    EXPECT(solve(p, options), MCFLOW_STOPPED, "time limit");
    CHECK(cpu_seconds() - start < limit + grace);
    CHECK(outputs_untouched(p));
}

static int32_t cancel_later(void *user, const char *phase, double seconds) {
    (void)user, (void)phase;
    return seconds > 0.05;
}

int main(void) {
    Problem large = random_problem(200000, 1000000, 0, 3), small = triangle();
    mark_outputs(&large);
    FOR_EACH_ALGORITHM(options) {
        one_call(&large, options, 0);
        one_call(&large, options, 0.01);
        one_call(&large, options, 0.1);

        mcflow_model *model = model_of(&large);
        OK(mcflow_model_set_progress(model, cancel_later, NULL));
        EXPECT(mcflow_model_solve(model, options), MCFLOW_STOPPED, "cancelled");
        OK(mcflow_model_set_progress(model, NULL, NULL));
        OK(mcflow_model_load_i64(model, NETWORK(small)));
        OK(mcflow_model_solve(model, options));
        mcflow_model_free(model);
    }
    free_problem(&large);
    free_problem(&small);
    return 0;
}
