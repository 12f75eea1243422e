/* Edits a model, solves it again, and learns why it becomes infeasible. */
#include <inttypes.h>
#include <mcflow.h>
#include <stdio.h>
#include <stdlib.h>

static int32_t must(int32_t status) {
    if (status < 0) {
        fprintf(stderr, "%s\n", mcflow_last_error());
        exit(1);
    }
    return status;
}

int main(void) {
    const int32_t tail[] = {0, 1, 0}, head[] = {1, 2, 2};
    const int64_t upper[] = {3, 3, 9}, cost[] = {1, 1, 5}, supply[] = {4, 0, -4};

    mcflow_model *model = mcflow_model_new();
    must(mcflow_model_load_i64(model, 3, 3, 0, tail, head, NULL, upper, cost, supply));

    const int64_t direct = 2;
    for (int64_t toll = 5; toll > 0; toll -= 2) {
        int64_t objective;
        must(mcflow_model_set_costs_i64(model, 1, &direct, &toll));
        must(mcflow_model_solve(model, NULL));
        must(mcflow_model_get_solution_i64(model, NULL, NULL, &objective));
        printf("toll %" PRId64 ": cost %" PRId64 "\n", toll, objective);
    }

    must(mcflow_model_close_arcs(model, 1, &direct));
    if (must(mcflow_model_solve(model, NULL)) == MCFLOW_INFEASIBLE)
        printf("closed: %s\n", mcflow_last_error());
    mcflow_model_free(model);
    return 0;
}
