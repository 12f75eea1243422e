/* A random bus timetable, and its vehicle scheduling network (Loebel, 1996).
 *
 * With T trips, node t is the end of trip t and has a vehicle to give, node T + t is its start and
 * needs one, and node 2T is the depot. The supplies keep every flow at 0 or 1, so no arc needs an
 * upper bound. */
#ifndef TIMETABLE_H
#define TIMETABLE_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <mcflow.h>

enum { STOPS = 60, TOWN_SIDE = 30, CENTRE = STOPS, NO_GAP_LIMIT = 24 * 60 };
/* Travel and waiting are paid by the minute. */
enum { TRAVEL_COST = 10, WAITING_COST = 2, DEPOT_COST = 100, VEHICLE_COST = 1000000 };

typedef struct {
    int from, to, departure, arrival;
} Trip;

typedef struct {
    int32_t trips, nodes;
    int longest_gap; /* in minutes, between two trips of one vehicle */
    int minutes[STOPS + 1][STOPS + 1];
    Trip *trip; /* by departure */
    int64_t *supply;
} Timetable;

/* Ends the program unless a call succeeded, or a solve found an optimum. */
static inline void require(int32_t status) {
    if (status == MCFLOW_OPTIMAL) return;
    fprintf(stderr, "mcflow: %s\n", mcflow_last_error());
    exit(EXIT_FAILURE);
}

static inline void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (memory) return memory;
    perror("calloc");
    exit(EXIT_FAILURE);
}

/* The same sequence on every machine, unlike rand(). */
static inline int uniform(uint64_t *state, int least, int most) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return least + (int)((*state >> 33) % (uint64_t)(most - least + 1));
}

static inline int by_departure(const void *left, const void *right) {
    const Trip *a = left, *b = right;
    if (a->departure != b->departure) return a->departure - b->departure;
    if (a->arrival != b->arrival) return a->arrival - b->arrival;
    return (a->from - b->from) * STOPS + a->to - b->to;
}

static inline Timetable *timetable_new(int32_t trips, int longest_gap) {
    if (trips < 1 || trips > 10000000) {
        fprintf(stderr, "the number of trips must be from 1 to 10000000\n");
        exit(EXIT_FAILURE);
    }
    Timetable *table = zeroed(1, sizeof *table);
    table->trips = trips;
    table->nodes = 2 * trips + 1;
    table->longest_gap = longest_gap;
    table->trip = zeroed(trips, sizeof(Trip));
    table->supply = zeroed(table->nodes, sizeof(int64_t));

    uint64_t state = 1;
    double x[STOPS + 1], y[STOPS + 1];
    for (int stop = 0; stop < STOPS; stop++) {
        x[stop] = uniform(&state, 0, 1000 * TOWN_SIDE) / 1000.0;
        y[stop] = uniform(&state, 0, 1000 * TOWN_SIDE) / 1000.0;
    }
    x[CENTRE] = y[CENTRE] = TOWN_SIDE / 2.0;
    for (int from = 0; from <= STOPS; from++)
        for (int to = 0; to <= STOPS; to++)
            table->minutes[from][to] = (int)ceil(hypot(x[from] - x[to], y[from] - y[to]));

    for (int32_t t = 0; t < trips; t++) {
        Trip *trip = &table->trip[t];
        trip->from = uniform(&state, 0, STOPS - 1);
        trip->to = uniform(&state, 0, STOPS - 1);
        trip->departure = uniform(&state, 300, 1380);
        trip->arrival = trip->departure + table->minutes[trip->from][trip->to] + uniform(&state, 10, 40);
        table->supply[t] = 1;
        table->supply[trips + t] = -1;
    }
    qsort(table->trip, trips, sizeof(Trip), by_departure);
    return table;
}

static inline void timetable_free(Timetable *table) {
    free(table->trip);
    free(table->supply);
    free(table);
}

static inline int64_t depot_run(const Timetable *table, int depot, int stop) {
    return DEPOT_COST + TRAVEL_COST * table->minutes[depot][stop];
}

/* Lists the starts that a vehicle can reach from the end of trip t, and returns their number. */
static inline int32_t links_from(const Timetable *table, int32_t t, int32_t *head, int64_t *cost) {
    const Trip *trip = &table->trip[t];
    int32_t count = 0;
    for (int32_t next = t + 1; next < table->trips; next++) {
        int gap = table->trip[next].departure - trip->arrival;
        int travel = table->minutes[trip->to][table->trip[next].from];
        if (gap > table->longest_gap) break;
        if (travel > gap) continue;
        head[count] = table->trips + next;
        cost[count++] = TRAVEL_COST * travel + WAITING_COST * (gap - travel);
    }
    return count;
}

/* Lists the arcs that leave a node, at most one for each trip, and returns their number. */
static inline int32_t arcs_from(const Timetable *table, int32_t node, int32_t *tail, int32_t *head,
                                int64_t *cost) {
    int32_t trips = table->trips, depot = 2 * trips, count = 0;
    if (node < trips) {
        count = links_from(table, node, head, cost);
        head[count] = depot;
        cost[count++] = depot_run(table, CENTRE, table->trip[node].to);
    } else if (node == depot) {
        for (; count < trips; count++) {
            head[count] = trips + count;
            cost[count] = VEHICLE_COST + depot_run(table, CENTRE, table->trip[count].from);
        }
    }
    for (int32_t arc = 0; arc < count; arc++) tail[arc] = node;
    return count;
}

typedef struct {
    int64_t count;
    int32_t *tail, *head;
    int64_t *cost;
} Arcs;

static inline Arcs arcs_with_room(int64_t room) {
    Arcs arcs = {0, zeroed(room, sizeof(int32_t)), zeroed(room, sizeof(int32_t)), zeroed(room, sizeof(int64_t))};
    return arcs;
}

static inline void arcs_free(Arcs arcs) {
    free(arcs.tail);
    free(arcs.head);
    free(arcs.cost);
}

static inline int64_t count_arcs(const Timetable *table, int32_t first, int32_t step) {
    Arcs row = arcs_with_room(table->trips);
    for (int32_t node = first; node < table->nodes; node += step)
        row.count += arcs_from(table, node, row.tail, row.head, row.cost);
    arcs_free(row);
    return row.count;
}

/* The arcs that leave the nodes `first`, `first + step`, and so on. */
static inline Arcs list_arcs(const Timetable *table, int32_t first, int32_t step) {
    Arcs arcs = arcs_with_room(count_arcs(table, first, step));
    for (int32_t node = first; node < table->nodes; node += step)
        arcs.count += arcs_from(table, node, arcs.tail + arcs.count, arcs.head + arcs.count, arcs.cost + arcs.count);
    return arcs;
}

#endif
