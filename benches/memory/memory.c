/* Measures the memory that a solve adds to its caller's, and prints it as Markdown tables.
 *
 * usage: memory [--seed N] [transport [SIDE [CASE]] | image [SIDE [CASE]]]
 *
 * Each case runs in a process of its own. It fills every array that belongs to the caller, outputs
 * included, and reports how far the call raises the peak of the resident memory. It needs Linux. */
#define _DEFAULT_SOURCE
#include <math.h>
#include <mcflow.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void SolveCS2(signed char **residue, short **costs, long nrow, long ncol, long scale_factor,
              short ***flows);

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static void require(int holds, const char *failure) {
    if (!holds) {
        fprintf(stderr, "memory: %s\n", failure);
        exit(1);
    }
}

/* Zeros that are resident, which those of calloc are not. */
static void *resident(size_t count, size_t size) {
    volatile char *bytes = calloc(count + 1, size);
    require(bytes != NULL, "out of memory");
    for (size_t byte = 0; byte < count * size; byte += 512)
        bytes[byte] = 0;
    return (void *)bytes;
}

static double normal(void) { return sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48()); }

static double status_bytes(const char *field) {
    FILE *status = fopen("/proc/self/status", "r");
    require(status != NULL, "cannot read /proc/self/status");
    char line[256];
    double kibibytes = 0;
    while (fgets(line, sizeof line, status))
        if (strncmp(line, field, strlen(field)) == 0)
            kibibytes = atof(line + strlen(field));
    fclose(status);
    return 1024 * kibibytes;
}

struct meter {
    double bytes;
    clock_t started;
};

/* Nothing large may have been freed before this, or the peak would be an older one. */
static struct meter start_meter(void) { return (struct meter){status_bytes("VmRSS:"), clock()}; }

static void print_row(const char *name, struct meter meter, double items) {
    const double seconds = (double)(clock() - meter.started) / CLOCKS_PER_SEC;
    printf("| %s | %.1f | %.2f |\n", name, (status_bytes("VmHWM:") - meter.bytes) / items, seconds);
}

/* Dense transport, given as arcs. */

static const struct transport {
    const char *name, *options;
    int is_real, has_big_cost, has_surplus, has_stranded_demand;
} transports[] = {
    {"integers", "", 0, 0, 0, 0},
    {"doubles", "", 1, 0, 0, 0},
    {"integers, one cost of 10^15", "", 0, 1, 0, 0},
    {"doubles, one cost of 10^15", "", 1, 1, 0, 0},
    {"`balance=surplus`", "balance=surplus", 0, 0, 1, 0},
    {"`balance=partial`", "balance=partial", 0, 0, 1, 1},
    {"infeasible", "", 0, 0, 0, 1},
};

union number {
    int64_t integer;
    double real;
};

static union number number(const struct transport *kind, double value) {
    return kind->is_real ? (union number){.real = value}
                         : (union number){.integer = (int64_t)value};
}

static void measure_transport(int which, int side) {
    const struct transport *kind = &transports[which];
    const int nodes = 2 * side;
    const size_t arcs = (size_t)side * (size_t)side, size = sizeof(union number);
    int32_t *tail = resident(arcs, sizeof *tail), *head = resident(arcs, sizeof *head);
    union number *upper = resident(arcs, size), *cost = resident(arcs, size);
    union number *flow = resident(arcs, size), *supply = resident((size_t)nodes, size);
    union number *potential = resident((size_t)nodes, size), objective;
    for (int source = 0; source < side; source++) {
        const double amount = floor(10 + 90 * drand48());
        supply[source] = number(kind, amount + 5 * kind->has_surplus);
        supply[nodes - 1 - source] = number(kind, -amount);
    }
    for (size_t arc = 0; arc < arcs; arc++) {
        tail[arc] = (int32_t)(arc / (size_t)side);
        head[arc] = side + (int32_t)(arc % (size_t)side);
        const int is_closed = kind->has_stranded_demand && head[arc] == side && tail[arc] > 0;
        upper[arc] = number(kind, is_closed ? 0 : head[arc] == side && tail[arc] == 0 ? 1 : 100);
        cost[arc] = number(kind, 1 + 1e4 * drand48());
    }
    if (kind->has_big_cost)
        cost[arcs / 3] = number(kind, 1e15);

    const struct meter meter = start_meter();
    const int32_t status =
        kind->is_real ? mcflow_solve_f64(nodes, (int64_t)arcs, 0, tail, head, NULL, &upper->real,
                                         &cost->real, &supply->real, kind->options, &flow->real,
                                         &potential->real, &objective.real)
                      : mcflow_solve_i64(nodes, (int64_t)arcs, 0, tail, head, NULL, &upper->integer,
                                         &cost->integer, &supply->integer, kind->options,
                                         &flow->integer, &potential->integer, &objective.integer);
    const int is_infeasible = kind->has_stranded_demand && !*kind->options;
    require(status == (is_infeasible ? MCFLOW_INFEASIBLE : MCFLOW_OPTIMAL), "an unexpected status");
    print_row(kind->name, meter, (double)arcs);
}

/* Phase unwrapping through SolveCS2, with arrays in one block each as in SNAPHU 2. */

static void **new_rows(long rows, long length, size_t size) {
    char *block = resident((size_t)(rows * length), size);
    void **array = resident((size_t)rows, sizeof *array);
    for (long row = 0; row < rows; row++)
        array[row] = block + (size_t)(row * length) * size;
    return array;
}

void **Get2DRowColZeroMem(long nrow, long ncol, int pointer_size, size_t size) {
    (void)pointer_size;
    return new_rows(2 * nrow - 1, ncol, size);
}

void Free2DArray(void **array, unsigned rows) {
    (void)rows;
    free(array[0]);
    free(array);
}

/* Noise in the phase makes residues in close pairs. Residues that are drawn one by one must travel
 * much further, which is harder. */
static const struct image {
    const char *name;
    double radians, share_drawn;
    int most_cost;
} images[] = {
    {"noise of 0.6 radians", 0.6, 0, 100},
    {"noise of 1 radian", 1, 0, 100},
    {"noise of 1 radian, equal costs", 1, 0, 1},
    {"noise alone", 100, 0, 100},
    {"noise alone, costs to 30,000", 100, 0, 30000},
    {"residues drawn in 0.01% of the cells", 0, 0.0001, 100},
    {"residues drawn in 5% of the cells", 0, 0.05, 100},
    {"residues drawn in 5% of the cells, equal costs", 0, 0.05, 1},
    {"residues drawn in 67% of the cells", 0, 0.67, 100},
};

static void measure_image(int which, int side) {
    const struct image *kind = &images[which];
    float **turns = (float **)new_rows(side, side, sizeof(float));
    signed char **residue = (signed char **)new_rows(side - 1, side - 1, 1);
    short **costs = (short **)new_rows(2 * side - 1, side, sizeof(short)), **flows = NULL;
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++)
            turns[row][column] = (float)((0.3 * column + kind->radians * normal()) / (2 * M_PI));
    for (int row = 0; row < side - 1; row++)
        for (int column = 0; column < side - 1; column++) {
            const float *above = turns[row] + column, *below = turns[row + 1] + column;
            long sum = lrintf(above[1] - above[0]) + lrintf(below[1] - above[1]) -
                       lrintf(below[1] - below[0]) - lrintf(below[0] - above[0]);
            if (drand48() < kind->share_drawn)
                sum = drand48() < 0.5 ? 1 : -1;
            residue[row][column] = (signed char)sum;
        }
    for (int row = 0; row < 2 * side - 1; row++)
        for (int column = 0; column < side; column++)
            costs[row][column] = (short)(1 + kind->most_cost * drand48());

    const struct meter meter = start_meter();
    SolveCS2(residue, costs, side, side, 8, &flows);
    print_row(kind->name, meter, (double)side * side);
}

static const struct table {
    const char *name, *heading;
    int side, cases;
    void (*measure)(int which, int side);
} tables[] = {
    {"transport", "| Transport, %d by %d | Bytes an arc | CPU seconds |\n", 2500, COUNT(transports),
     measure_transport},
    {"image", "| `SolveCS2`, %d by %d | Bytes a pixel | CPU seconds |\n", 1500, COUNT(images),
     measure_image},
};

static void measure_apart(const struct table *table, int which, int side) {
    fflush(stdout);
    const pid_t child = fork();
    require(child >= 0, "cannot start a process");
    if (child == 0) {
        table->measure(which, side);
        exit(0);
    }
    int status = 0;
    require(waitpid(child, &status, 0) == child && status == 0, "a case failed");
}

int main(int count, char **arguments) {
    const char *usage = "usage: memory [--seed N] [transport [SIDE [CASE]] | image [SIDE [CASE]]]";
    srand48(1);
    if (count > 2 && strcmp(arguments[1], "--seed") == 0) {
        srand48(atol(arguments[2]));
        count -= 2, arguments += 2;
    }
    int printed = 0;
    for (const struct table *table = tables; table < tables + COUNT(tables); table++) {
        if (count > 1 && strcmp(arguments[1], table->name) != 0)
            continue;
        const int side = count > 2 ? atoi(arguments[2]) : table->side;
        const int only = count > 3 ? atoi(arguments[3]) : -1;
        require(side >= 2 && side <= 20000 && only < table->cases, usage);
        if (printed++)
            puts("");
        printf(table->heading, side, side);
        puts("|---|--:|--:|");
        for (int which = 0; which < table->cases; which++)
            if (only < 0 || only == which)
                measure_apart(table, which, side);
    }
    require(printed, usage);
    return 0;
}
