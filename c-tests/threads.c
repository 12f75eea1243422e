/* Many threads solve at once, each with its own error text, and models move between them. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 8 };

static pthread_barrier_t all_failed;
static mcflow_model *shared;

typedef struct {
    int number;
    mcflow_model *model;
} Task;

static void own_error_text(Problem *p, int number) {
    char wanted[64];
    int32_t head = p->head[number];
    CHECK(*mcflow_last_error() == '\0');
    snprintf(wanted, sizeof wanted, "arc %d: head %d is outside 0..29", number, 100 + number);
    p->head[number] = 100 + number;
    CHECK(solve(p, NULL) == MCFLOW_ERROR_ARGUMENT);
    pthread_barrier_wait(&all_failed);
    CHECK(strcmp(mcflow_last_error(), wanted) == 0);
    p->head[number] = head;
}

static void *work(void *argument) {
    Task *task = argument;
    Problem p = random_problem(30, 120, 0, task->number), read = triangle();
    own_error_text(&p, task->number);
    for (const char *const *options = algorithm_options(); *options; options++) {
        OK(fetch(shared, &read));
        check_optimum(&read);
        OK(solve(&p, *options));
        check_optimum(&p);
    }
    OK(mcflow_model_load_i64(task->model, NETWORK(p)));
    OK(mcflow_model_solve(task->model, "threads=2"));
    OK(fetch(task->model, &p));
    check_optimum(&p);
    mcflow_model_free(task->model);
    free_problem(&p);
    free_problem(&read);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    Task tasks[THREADS];
    Problem p = triangle();
    shared = model_of(&p);
    OK(mcflow_model_solve(shared, algorithm_options()[0]));
    CHECK(pthread_barrier_init(&all_failed, NULL, THREADS) == 0);
    for (int k = 0; k < THREADS; k++) {
        tasks[k] = (Task){k, mcflow_model_new()};
        CHECK(pthread_create(&threads[k], NULL, work, &tasks[k]) == 0);
    }
    for (int k = 0; k < THREADS; k++) CHECK(pthread_join(threads[k], NULL) == 0);
    CHECK(*mcflow_last_error() == '\0');
    mcflow_model_free(shared);
    free_problem(&p);
    return 0;
}
