#include <inttypes.h>
#include <mcflow.h>
#include <stdio.h>

/* Sends 4 units from node 0 to node 2, either through node 1 or directly. */
int main(void) {
    const int32_t tail[] = {0, 1, 0}, head[] = {1, 2, 2};
    const int64_t upper[] = {3, 3, 9}, cost[] = {1, 1, 5}, supply[] = {4, 0, -4};
    int64_t flow[3], potential[3], objective;

    int32_t status = mcflow_solve_i64(3, 3, 0, tail, head, NULL, upper, cost, supply, NULL,
                                      flow, potential, &objective);
    if (status != MCFLOW_OPTIMAL) {
        fprintf(stderr, "%s\n", mcflow_last_error());
        return 1;
    }
    printf("cost %" PRId64 "\n", objective);
    for (int arc = 0; arc < 3; arc++)
        printf("%d -> %d carries %" PRId64 "\n", tail[arc], head[arc], flow[arc]);
    return 0;
}
