/* Wherever a solve stops, it leaks nothing, and the model then solves to the optimum. */
#include "support.h"

#include <stdio.h>

int main(void) {
    Problem p = random_problem(400, 2400, 1, 4);
    FOR_EACH_ALGORITHM(algorithm) {
        mcflow_model *model = model_of(&p);
        int32_t status = MCFLOW_STOPPED;
        int stops = 0;
        for (double limit = 0; status == MCFLOW_STOPPED; limit = 3 * limit + 1e-4) {
            char options[128];
            snprintf(options, sizeof options, "%s time-limit=%g", algorithm, limit);
            status = mcflow_model_solve(model, options);
            if (status == MCFLOW_STOPPED) stops++, REFUSED(fetch(model, &p), "stopped");
        }
        CHECK(status == MCFLOW_OPTIMAL && stops > 0);
        OK(fetch(model, &p));
        check_optimum(&p);
        mcflow_model_free(model);
    }
    free_problem(&p);
    return 0;
}
