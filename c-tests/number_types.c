/* Each twin of the handle's functions carries its own type, and refuses a model of another. */
#include "support.h"

#include <math.h>

/* Offers one arc from node 1 to node 3, for one unit at no cost. */
#define DEFINE_PRICING(suffix, Datum, Wide)                                                      \
    static int32_t price_##suffix(void *user, int32_t nodes, const Wide *potential,              \
                                  mcflow_offers *offers) {                                       \
        static int calls; /* Later calls may probe with random potentials. */                    \
        CHECK(!user && nodes == 3 && (calls++ > 0 || potential[0] > potential[2]));              \
        return mcflow_offer_arcs_##suffix(offers, 1, I32(1), I32(3), &(Datum){1}, &(Datum){0});  \
    }

/* Builds the triangle from nothing, and reads everything back. */
#define DEFINE_TEST(suffix, Datum, Wide, LEAST, MOST)                                            \
    DEFINE_PRICING(suffix, Datum, Wide)                                                          \
    static void test_##suffix(mcflow_model *model) {                                             \
        Datum flow[3], lowest[3], highest[3], upper;                                             \
        Wide potential[3], reduced[3], objective, surplus, shortfall;                            \
        next_case(#suffix);                                                                      \
        OK(mcflow_model_load_##suffix(model, 0, 0, 1, NULL, NULL, NULL, NULL, NULL, NULL));      \
        OK(mcflow_model_add_nodes_##suffix(model, 3, (Datum[]){4, 0, 0}));                       \
        OK(mcflow_model_add_arcs_##suffix(model, 3, I32(1, 2, 1), I32(2, 3, 3), NULL, NULL,      \
                                          (Datum[]){1, 1, 1}));                                  \
        OK(mcflow_model_set_supplies_##suffix(model, 1, I32(3), (Datum[]){-4}));                 \
        OK(mcflow_model_set_costs_##suffix(model, 1, I64(3), (Datum[]){5}));                     \
        OK(mcflow_model_set_bounds_##suffix(model, 1, I64(1), NULL, (Datum[]){3}));              \
        OK(mcflow_model_set_start_##suffix(model, (Datum[]){0, 0, 4}, (Wide[]){5, 0, 0}));       \
        OK(mcflow_model_solve(model, NULL));                                                     \
        OK(mcflow_model_get_solution_##suffix(model, flow, potential, &objective));              \
        CHECK(flow[0] == 3 && flow[2] == 1 && potential[0] - potential[2] == 5);                 \
        CHECK(objective == 11);                                                                  \
        OK(mcflow_model_get_reduced_costs_##suffix(model, reduced));                             \
        CHECK(reduced[0] == -3 && reduced[1] == 0 && reduced[2] == 0);                           \
        OK(mcflow_model_get_cost_ranges_##suffix(model, lowest, highest));                       \
        CHECK(lowest[0] == LEAST && highest[0] == 4 && lowest[2] == 2 && highest[2] == MOST);    \
        OK(mcflow_model_get_arcs_##suffix(model, 1, I64(2), NULL, NULL, NULL, &upper, NULL));    \
        CHECK(upper == MOST);                                                                    \
        OK(mcflow_model_get_unrouted_##suffix(model, &surplus, &shortfall));                     \
        CHECK(surplus == 0 && shortfall == 0);                                                   \
        OK(mcflow_model_set_pricing_##suffix(model, price_##suffix, NULL));                      \
        OK(mcflow_model_solve(model, NULL));                                                     \
        OK(mcflow_model_get_solution_##suffix(model, NULL, NULL, &objective));                   \
        CHECK(objective == 6);                                                                   \
        OK(mcflow_model_set_pricing_##suffix(model, NULL, NULL));                                \
    }

DEFINE_TEST(i32, int32_t, int64_t, INT32_MIN, INT32_MAX)
DEFINE_TEST(i64, int64_t, int64_t, INT64_MIN, INT64_MAX)
DEFINE_TEST(f64, double, double, -INFINITY, INFINITY)

int main(void) {
    mcflow_model *model = mcflow_model_new();
    test_i32(model);
    REFUSED(mcflow_model_get_solution_i64(model, NULL, NULL, NULL),
            "the model holds i32 data, but the function is for i64");
    REFUSED(mcflow_model_set_pricing_i64(model, price_i64, NULL), "holds i32 data");
    test_i64(model);
    REFUSED(mcflow_model_get_reduced_costs_i32(model, NULL), "holds i64 data");
    test_f64(model);
    REFUSED(mcflow_model_add_nodes_i64(model, 1, NULL), "holds f64 data");

    OK(mcflow_model_set_pricing_f64(model, price_f64, NULL));
    OK(mcflow_model_load_i64(model, 0, 0, 1, NULL, NULL, NULL, NULL, NULL, NULL));
    REFUSED(mcflow_model_solve(model, NULL), "its pricing callback is for f64");
    mcflow_model_free(model);
    return 0;
}
