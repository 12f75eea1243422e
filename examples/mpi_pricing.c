/* Column generation past one machine's memory. Each rank holds a share of the arcs and prices it;
 * rank 0 also solves, on the few arcs that mcflow keeps.
 *
 * usage: mpirun -n RANKS mpi_pricing [TRIPS] */
#include <inttypes.h>
#include <mpi.h>

#include "timetable.h"

enum { SOLVER = 0, BATCH = 4096 };

typedef struct {
    int32_t count, tail[BATCH], head[BATCH];
    int64_t cost[BATCH];
} Batch;

typedef struct {
    int rank, ranks;
    Arcs share;
    int64_t *potential;
    int64_t negative; /* the arcs of negative reduced cost in the share, at the last pricing */
} Pricing;

/* Fills a batch with negative arcs from `*next` on. One that is not full is the last. */
static void fill(Pricing *pricing, int64_t *next, Batch *batch) {
    const Arcs *share = &pricing->share;
    for (batch->count = 0; *next < share->count && batch->count < BATCH; ++*next) {
        int32_t tail = share->tail[*next], head = share->head[*next];
        if (share->cost[*next] - pricing->potential[tail] + pricing->potential[head] >= 0) continue;
        batch->tail[batch->count] = tail;
        batch->head[batch->count] = head;
        batch->cost[batch->count++] = share->cost[*next];
    }
    pricing->negative += batch->count;
}

/* Every rank calls this at once. It spreads the solver's potentials, unless the solver is done. */
static int start_round(Pricing *pricing, int32_t nodes, int goes_on) {
    MPI_Bcast(&goes_on, 1, MPI_INT, SOLVER, MPI_COMM_WORLD);
    if (goes_on) {
        MPI_Bcast(pricing->potential, nodes, MPI_INT64_T, SOLVER, MPI_COMM_WORLD);
        pricing->negative = 0;
    }
    return goes_on;
}

static void serve(Pricing *pricing, int32_t nodes) {
    Batch batch = {0};
    while (start_round(pricing, nodes, 0)) {
        int64_t next = 0;
        do {
            fill(pricing, &next, &batch);
            MPI_Send(&batch, sizeof batch, MPI_BYTE, SOLVER, 0, MPI_COMM_WORLD);
        } while (batch.count == BATCH);
    }
}

static int32_t price(void *user, int32_t nodes, const int64_t *potential, mcflow_offers *offers) {
    Pricing *pricing = user;
    for (int32_t node = 0; node < nodes; node++) pricing->potential[node] = potential[node];
    start_round(pricing, nodes, 1);

    /* After a stop the other ranks' batches must still be received; mcflow then ignores them. */
    Batch batch;
    int32_t status = 0;
    int64_t next = 0;
    for (int finished = 0; finished < pricing->ranks; finished += batch.count < BATCH) {
        if (finished == 0)
            fill(pricing, &next, &batch);
        else
            MPI_Recv(&batch, sizeof batch, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        status = mcflow_offer_arcs_i64(offers, batch.count, batch.tail, batch.head, NULL, batch.cost);
    }
    return status;
}

/* Returns whether the potentials that the ranks priced last have the schedule's value. */
static int solve(Pricing *pricing, const Timetable *table) {
    mcflow_model *model = mcflow_model_new();
    require(mcflow_model_load_i64(model, table->nodes, 0, 0, NULL, NULL, NULL, NULL, NULL, table->supply));
    require(mcflow_model_set_pricing_i64(model, price, pricing));
    require(mcflow_model_solve(model, NULL));
    start_round(pricing, table->nodes, 0);

    int64_t objective, stored, dual = 0;
    require(mcflow_model_get_solution_i64(model, NULL, NULL, &objective));
    require(mcflow_model_get_size(model, NULL, &stored));
    mcflow_model_free(model);
    printf("cost %" PRId64 ", with %" PRId64 " arcs stored\n", objective, stored);
    for (int32_t node = 0; node < table->nodes; node++) dual += table->supply[node] * pricing->potential[node];
    return dual == objective;
}

int main(int count, char **words) {
    Pricing pricing = {0};
    MPI_Init(&count, &words);
    MPI_Comm_rank(MPI_COMM_WORLD, &pricing.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &pricing.ranks);
    Timetable *table = timetable_new(count > 1 ? atoi(words[1]) : 600, NO_GAP_LIMIT);
    pricing.share = list_arcs(table, pricing.rank, pricing.ranks);
    pricing.potential = zeroed(table->nodes, sizeof(int64_t));
    printf("rank %d holds %" PRId64 " arcs\n", pricing.rank, pricing.share.count);

    int is_proved = 1;
    if (pricing.rank == SOLVER)
        is_proved = solve(&pricing, table);
    else
        serve(&pricing, table->nodes);
    is_proved = is_proved && pricing.negative == 0;
    if (!is_proved) fprintf(stderr, "rank %d: the potentials do not prove the schedule\n", pricing.rank);

    free(pricing.potential);
    arcs_free(pricing.share);
    timetable_free(table);
    MPI_Finalize();
    return is_proved ? EXIT_SUCCESS : EXIT_FAILURE;
}
