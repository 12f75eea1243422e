/* Under a rising cap on its address space, a process gets the memory error and then the optimum. */
#define _DEFAULT_SOURCE
#include "support.h"

#include <malloc.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

static rlim_t bytes_mapped(void) {
    FILE *file = fopen("/proc/self/statm", "r");
    unsigned long pages;
    CHECK(file && fscanf(file, "%lu", &pages) == 1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE);
}

static int32_t solve_with_room(Problem *p, const char *options, rlim_t room) {
    struct rlimit usual, capped;
    malloc_trim(0);
    CHECK(getrlimit(RLIMIT_AS, &usual) == 0);
    capped = (struct rlimit){bytes_mapped() + room, usual.rlim_max};
    CHECK(setrlimit(RLIMIT_AS, &capped) == 0);
    int32_t status = solve(p, options);
    CHECK(setrlimit(RLIMIT_AS, &usual) == 0);
    return status;
}

int main(void) {
    /* Freed buffers go back to the system, or the next solve would have them beside its room. */
    mallopt(M_MMAP_THRESHOLD, 16 << 10);
    Problem p = random_problem(3000, 15000, 0, 6);
    FOR_EACH_ALGORITHM(options) {
        rlim_t room = 0;
        int32_t status;
        mark_outputs(&p);
        while ((status = solve_with_room(&p, options, room)) != MCFLOW_OPTIMAL) {
            EXPECT(status, MCFLOW_ERROR_MEMORY, "out of memory");
            CHECK(outputs_untouched(&p));
            room += (32 << 10) + room / 8;
        }
        CHECK(room > 0);
        check_optimum(&p);
    }
    free_problem(&p);
    return 0;
}
