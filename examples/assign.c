#include <math.h>
#include <mcflow.h>
#include <stdio.h>

int main(void) {
    const double cost[2][3] = {{4, 1, 3}, {2, 0.5, INFINITY}};
    int32_t column[2];
    double total;
    if (mcflow_assign_f64(2, 3, 0, *cost, 3, 1, NULL, column, NULL, NULL, &total) != 0) {
        fprintf(stderr, "%s\n", mcflow_last_error());
        return 1;
    }
    printf("columns %d and %d cost %g\n", column[0], column[1], total);
    return 0;
}
