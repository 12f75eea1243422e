/* Calls SolveCS2 as SNAPHU does, with an allocator that works row by row as in its version 1.4. */
#include "check.h"

void SolveCS2(signed char **residue, short **costs, long nrow, long ncol, long scale_factor,
              short ***flows);

enum { MOST_SIDE = 40, CAPACITY = 200 };

static long live_rows;

static void **new_rows(long rows, long short_from, long length, size_t size) {
    void **array = malloc((size_t)rows * sizeof *array + 1);
    for (long row = 0; row < rows; row++)
        array[row] = calloc((size_t)(length - (row >= short_from)), size);
    live_rows += rows;
    return array;
}

void **Get2DRowColZeroMem(long nrow, long ncol, int pointer_size, size_t size) {
    CHECK(pointer_size == sizeof(short *) && size == sizeof(short));
    return new_rows(2 * nrow - 1, nrow - 1, ncol, size);
}

void Free2DArray(void **array, unsigned rows) {
    for (unsigned row = 0; row < rows; row++)
        free(array[row]);
    live_rows -= rows;
    free(array);
}

static struct image {
    long nrow, ncol;
    signed char residue[MOST_SIDE][MOST_SIDE];
    short cost[2 * MOST_SIDE][MOST_SIDE], flow[2 * MOST_SIDE][MOST_SIDE];
} image;

static long row_length(long row) { return image.ncol - (row >= image.nrow - 1); }

static void solve(void) {
    const long nrow = image.nrow, ncol = image.ncol;
    signed char **residue = (signed char **)new_rows(nrow - 1, 0, ncol, 1);
    short **costs = (short **)Get2DRowColZeroMem(nrow, ncol, sizeof(short *), sizeof(short));
    for (long row = 0; row < 2 * nrow - 1; row++)
        for (long column = 0; column < row_length(row); column++) {
            costs[row][column] = image.cost[row][column];
            if (row < nrow - 1 && column < ncol - 1)
                residue[row][column] = image.residue[row][column];
        }
    short **flows = NULL;
    SolveCS2(residue, costs, nrow, ncol, 8, &flows);
    CHECK(live_rows == 2 * nrow - 1);
    for (long row = 0; row < 2 * nrow - 1; row++)
        for (long column = 0; column < row_length(row); column++)
            image.flow[row][column] = flows[row][column];
    Free2DArray((void **)flows, (unsigned)(2 * nrow - 1));
}

/* Node 0 is the ground. */
static long node(long row, long column) {
    const int is_cell = row >= 0 && row < image.nrow - 1 && column >= 0 && column < image.ncol - 1;
    return is_cell ? 1 + row * MOST_SIDE + column : 0;
}

/* Shortens the distance along a residual arc, for one more unit on top of `flow`. */
static int relax(long *distance, long from, long to, int flow, int cost) {
    const long reached = distance[from] + (flow < 0 ? -cost : cost);
    if (flow == CAPACITY || reached >= distance[to])
        return 0;
    distance[to] = reached;
    return 1;
}

/* The flow meets the residues, and Bellman and Ford find no cycle that would make it cheaper. */
static void prove(void) {
    long distance[MOST_SIDE * MOST_SIDE] = {0};
    const long down = image.nrow - 1;
    for (long row = 0; row < down; row++)
        for (long column = 0; column < image.ncol - 1; column++)
            CHECK(image.flow[row][column + 1] - image.flow[row][column] +
                      image.flow[down + row + 1][column] - image.flow[down + row][column] ==
                  image.residue[row][column]);
    for (int pass = 0, changed = 1; changed; pass++) {
        CHECK(pass <= image.nrow * image.ncol);
        changed = 0;
        for (long row = 0; row < 2 * image.nrow - 1; row++)
            for (long column = 0; column < row_length(row); column++) {
                const long from = row < down ? node(row, column - 1) : node(row - down - 1, column);
                const long to = node(row < down ? row : row - down, column);
                const int flow = image.flow[row][column], cost = image.cost[row][column];
                CHECK(abs(flow) <= CAPACITY);
                changed |= relax(distance, from, to, flow, cost);
                changed |= relax(distance, to, from, -flow, cost);
            }
    }
}

/* Each residue is `residue`, or else drawn from -1, 0 and 1. */
static void draw(long nrow, long ncol, signed char residue) {
    image.nrow = nrow, image.ncol = ncol;
    for (long row = 0; row < 2 * MOST_SIDE; row++)
        for (long column = 0; column < MOST_SIDE; column++) {
            image.cost[row][column] = (short)(1 + rand() % 100);
            image.residue[row / 2][column] = residue ? residue : (signed char)(rand() % 3 - 1);
        }
}

/* With any argument it passes an infeasible image, which must end the process. */
int main(int count, char **arguments) {
    (void)arguments;
    if (count > 1) {
        draw(9, 9, 127);
        solve();
        return 0;
    }
    const long shapes[][2] = {{1, 1}, {1, 6}, {6, 1}, {2, 2}, {2, 9}, {9, 2}, {17, 31}, {39, 25}};
    for (size_t shape = 0; shape < sizeof shapes / sizeof *shapes; shape++) {
        draw(shapes[shape][0], shapes[shape][1], 0);
        solve();
        prove();
    }
    /* So much must leave this image that its edges fill up. */
    draw(6, 6, 127);
    solve();
    prove();
    return 0;
}
