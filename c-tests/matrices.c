/* Every entry point for matrices: layouts, types, callbacks, outcomes and refusals. */
#include "support.h"
#include <math.h>

enum { ROWS = 70, COLUMNS = 90 };

static double entry(int row, int column) { return (row * 37 + column * column * 11 + row * column) % 101; }

static int32_t fill(void *calls_left, int32_t row, int32_t first_column, int32_t count, double *cost) {
    CHECK(row >= 1 && row <= ROWS && first_column >= 1 && first_column + count <= COLUMNS + 1);
    for (int k = 0; k < count; k++) cost[k] = entry(row - 1, first_column - 1 + k);
    return --*(int64_t *)calls_left == 0;
}

static double by_rows[ROWS][COLUMNS], supply[ROWS], demand[COLUMNS], u[ROWS], v[COLUMNS];
static float by_columns[COLUMNS][ROWS];
static int32_t narrow[ROWS][COLUMNS], narrow_supply[ROWS], narrow_demand[COLUMNS];
static int64_t wide[ROWS][COLUMNS], wide_supply[ROWS], wide_demand[COLUMNS];

/* The potentials are feasible, and their value is the objective. */
static void check_potentials(double objective, bool has_masses) {
    for (int i = 0; i < ROWS; i++) {
        objective -= u[i] * (has_masses ? supply[i] : 1);
        for (int j = 0; j < COLUMNS; j++) CHECK(entry(i, j) - u[i] - v[j] >= -1e-9);
    }
    for (int j = 0; j < COLUMNS; j++) objective -= v[j] * (has_masses ? demand[j] : 1);
    CHECK(fabs(objective) < 1e-6);
}

static void assignments(void) {
    int32_t partner[ROWS];
    double objective, other, paid = 0;
    int64_t whole;
    OK(mcflow_assign_f64(ROWS, COLUMNS, 1, *by_rows, COLUMNS, 1, NULL, partner, u, v, &objective));
    check_potentials(objective, false);
    for (int i = 0; i < ROWS; i++) paid += entry(i, partner[i] - 1);
    CHECK(paid == objective);
    OK(mcflow_assign_f32(ROWS, COLUMNS, 0, *by_columns, 1, ROWS, NULL, NULL, NULL, NULL, &other));
    CHECK(other == objective);
    OK(mcflow_assign_i32(COLUMNS, ROWS, 0, *narrow, 1, COLUMNS, NULL, NULL, NULL, NULL, &whole));
    CHECK(whole == objective);
    OK(mcflow_assign_i64(ROWS, COLUMNS, 0, *wide + (ROWS - 1) * COLUMNS, -COLUMNS, 1, NULL, NULL, NULL, NULL, &whole));
    CHECK(whole == objective);

    const double gated[] = {1, INFINITY, 2, INFINITY};
    partner[0] = 77;
    EXPECT(mcflow_assign_f64(2, 2, 1, gated, 2, 1, NULL, partner, NULL, NULL, NULL), MCFLOW_INFEASIBLE, "column 2");
    CHECK(partner[0] == 77);
    OK(mcflow_assign_f64(2, 2, 1, gated, 2, 1, "balance=partial maximize=on", partner, NULL, NULL, &objective));
    CHECK(partner[0] == 0 && partner[1] == 1 && objective == 2);
    OK(mcflow_assign_f64(2, 0, 0, NULL, 0, 0, NULL, partner, NULL, NULL, &objective));
    CHECK(partner[0] == -1 && objective == 0);
    const int64_t *dear = I64(INT64_MAX - 1, INT64_MAX, INT64_MAX, INT64_MAX - 1);
    EXPECT(mcflow_assign_i64(2, 2, 0, dear, 2, 1, NULL, NULL, NULL, NULL, &whole), MCFLOW_ERROR_OVERFLOW, "objective");
}

static void transports(void) {
    int32_t row[ROWS + COLUMNS], column[ROWS + COLUMNS];
    double flow[ROWS + COLUMNS], objective, other, paid = 0;
    int64_t count, whole, calls_left = -1;
    OK(mcflow_transport_f64(ROWS, COLUMNS, 0, *by_rows, COLUMNS, 1, supply, demand, NULL, &count, row, column, flow, u, v, &objective));
    check_potentials(objective, true);
    for (int k = 0; k < count; k++) paid += flow[k] * entry(row[k], column[k]);
    CHECK(paid == objective && count < ROWS + COLUMNS);
#define ONLY(objective) NULL, NULL, NULL, NULL, NULL, NULL, NULL, objective
    OK(mcflow_transport_f32(ROWS, COLUMNS, 0, *by_columns, 1, ROWS, supply, demand, ONLY(&other)));
    CHECK(other == objective);
    OK(mcflow_transport_i32(ROWS, COLUMNS, 0, *narrow, COLUMNS, 1, narrow_supply, narrow_demand, ONLY(&whole)));
    CHECK(whole == objective);
    OK(mcflow_transport_i64(ROWS, COLUMNS, 0, *wide, COLUMNS, 1, wide_supply, wide_demand, ONLY(&whole)));
    CHECK(whole == objective);
    OK(mcflow_transport_callback_f64(ROWS, COLUMNS, 1, fill, &calls_left, supply, demand, ONLY(&other)));
    CHECK(other == objective);
    calls_left = 100;
    EXPECT(mcflow_transport_callback_f64(ROWS, COLUMNS, 1, fill, &calls_left, supply, demand, ONLY(NULL)), MCFLOW_STOPPED, "stopped");
    CHECK(calls_left == 0);

    const double cost[] = {1, 2, 3, 5};
    OK(mcflow_transport_f64(2, 2, 0, cost, 2, 1, F64(0.5, 0.5), F64(0.5000002, 0.5000002), ONLY(&other)));
    CHECK(fabs(other - 2.5) < 1e-12);
    EXPECT(mcflow_transport_f64(2, 2, 0, cost, 2, 1, F64(1, 1), F64(1, 1.1), ONLY(NULL)), MCFLOW_INFEASIBLE, "sum to 2.1");
    REFUSED(mcflow_transport_f64(2, 2, 1, cost, 2, 1, F64(1, 1), F64(3, -1), ONLY(NULL)), "column 2: demand is -1");
    REFUSED(mcflow_transport_f64(2, 2, 1, F64(1, NAN, 3, 4), 2, 1, F64(1, 1), F64(1, 1), ONLY(NULL)), "row 1, column 2");
    REFUSED(mcflow_transport_f64(2, 2, 1, cost, 2, 1, NULL, F64(1, 1), ONLY(NULL)), "supply is NULL");
    REFUSED(mcflow_transport_callback_f64(2, 2, 1, NULL, NULL, F64(1, 1), F64(1, 1), ONLY(NULL)), "callback is NULL");
    REFUSED(mcflow_assign_f64(2, 2, 0, cost, 2, 0, NULL, NULL, NULL, NULL, NULL), "column_step is 0");
    REFUSED(mcflow_assign_f64(2, 2, 0, cost, INT64_MAX, 1, NULL, NULL, NULL, NULL, NULL), "row_step");
    REFUSED(mcflow_assign_f64(-2, 2, 0, cost, 2, 1, NULL, NULL, NULL, NULL, NULL), "rows is -2");
    REFUSED(mcflow_assign_f64(2, 2, 0, NULL, 2, 1, NULL, NULL, NULL, NULL, NULL), "cost is NULL");
    REFUSED(mcflow_assign_f64(2, 2, 0, cost, 2, 1, NULL, NULL, u, u, NULL), "overlap");
    EXPECT(mcflow_assign_f64(2, 2, 0, cost, 2, 1, "time-limit=0", NULL, NULL, NULL, NULL), MCFLOW_STOPPED, "stopped");
}

int main(void) {
    for (int i = 0; i < ROWS; i++) {
        supply[i] = wide_supply[i] = narrow_supply[i] = COLUMNS;
        for (int j = 0; j < COLUMNS; j++) {
            by_rows[i][j] = by_columns[j][i] = wide[i][j] = narrow[i][j] = entry(i, j);
            demand[j] = wide_demand[j] = narrow_demand[j] = ROWS * (j % 3);
        }
    }
    assignments();
    transports();
    return 0;
}
