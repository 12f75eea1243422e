/* Maximum flows: each number type, the statuses, and the outputs after a failure. */
#include "support.h"

#include <math.h>
#include <string.h>

static void example(void) {
    int32_t tail[] = {1, 1, 2, 2, 3}, head[] = {2, 3, 3, 4, 4};
    int64_t upper[] = {9, 2, 1, 3, 8}, flow[5], value;
    int8_t is_source_side[4];
    int32_t status = mcflow_max_flow_i64(4, 5, 1, tail, head, upper, 1, 4, NULL, flow, is_source_side, &value);
    OK(status);
    CHECK(value == 6 && !memcmp(flow, I64(4, 2, 1, 3, 3), sizeof flow));
    CHECK(!memcmp(is_source_side, "\1\1\0\0", 4));
    FOR_EACH_ALGORITHM(options) {
        OK(mcflow_max_flow_i32(4, 5, 1, tail, head, I32(9, 2, 1, 3, 3), 1, 4, options, NULL, is_source_side, &value));
        CHECK(value == 6 && !memcmp(is_source_side, "\1\1\0\0", 4));
    }
    OK(mcflow_max_flow_i64(2, 0, 0, NULL, NULL, NULL, 1, 0, NULL, NULL, is_source_side, &value));
    CHECK(value == 0 && !memcmp(is_source_side, "\0\1", 2));
}

/* Two arcs from node 0 to node 1, and one from there to node 2. */
#define FORK 3, 3, 0, I32(0, 0, 1), I32(1, 1, 2)

static void reals(void) {
    double flow[3], value;
    int8_t side[3];
    OK(mcflow_max_flow_f64(FORK, F64(0.1, 0.2, 0.3), 0, 2, NULL, flow, side, &value));
    CHECK(value == 0.3 && flow[0] == 0.1 && flow[1] == 0.2 && side[1] == 0);
    OK(mcflow_max_flow_f64(FORK, F64(1e300, INFINITY, 1e-300 / 3), 0, 2, NULL, flow, side, &value));
    CHECK(value == 1e-300 / 3 && flow[2] == value && side[1] == 1);
    EXPECT(mcflow_max_flow_f64(FORK, F64(1e308, 1e308, INFINITY), 0, 2, NULL, NULL, NULL, &value),
           MCFLOW_ERROR_OVERFLOW, "range of doubles");
}

static void failures(void) {
    int32_t flow[3] = {7, 7, 7}, wide[] = {INT32_MAX - 1, INT32_MAX - 1, INT32_MAX};
    int8_t side[3] = {7, 7, 7};
    int64_t value = 7;
#define OUTPUTS flow, side, &value
    REFUSED(mcflow_max_flow_i32(FORK, wide, 0, 0, NULL, OUTPUTS), "node 0 is both source and sink");
    REFUSED(mcflow_max_flow_i32(FORK, wide, 0, 3, NULL, OUTPUTS), "sink 3 is outside 0..2");
    REFUSED(mcflow_max_flow_i32(FORK, I32(1, -1, 1), 0, 2, NULL, OUTPUTS), "arc 1: upper bound -1 is negative");
    REFUSED(mcflow_max_flow_i32(2, 1, 1, I32(1), I32(INT32_MIN), wide, 1, 2, NULL, OUTPUTS), "arc 1: head");
    REFUSED(mcflow_max_flow_i32(2, 1, 1, NULL, I32(2), wide, 1, 2, NULL, OUTPUTS), "tail is NULL");
    REFUSED(mcflow_max_flow_f64(FORK, F64(1, 1, NAN), 0, 2, NULL, NULL, side, NULL), "arc 2: upper bound is NaN");
    REFUSED(mcflow_max_flow_i32(FORK, wide, 0, 2, NULL, flow, (int8_t *)flow, NULL), "overlap");
    EXPECT(mcflow_max_flow_i32(FORK, wide, 0, 2, "speed=1", OUTPUTS), MCFLOW_ERROR_OPTION, "speed");
    EXPECT(mcflow_max_flow_i32(FORK, wide, 0, 2, "time-limit=0", OUTPUTS), MCFLOW_STOPPED, "stopped");
    EXPECT(mcflow_max_flow_i32(FORK, NULL, 0, 2, NULL, OUTPUTS), MCFLOW_UNBOUNDED, "unlimited arcs");
    EXPECT(mcflow_max_flow_i32(FORK, wide, 0, 2, NULL, OUTPUTS), MCFLOW_ERROR_OVERFLOW, "arc 2: flow");
    CHECK(flow[0] == 7 && side[0] == 7 && value == 7);
    OK(mcflow_max_flow_i32(FORK, wide, 0, 2, NULL, NULL, side, &value));
    CHECK(value == 2 * (int64_t)wide[0]);
}

int main(void) {
    example();
    reals();
    failures();
    return 0;
}
