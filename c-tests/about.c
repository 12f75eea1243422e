/* The version and the table of options. */
#include "support.h"

#include <stdio.h>
#include <string.h>

static void version(void) {
    char joined[64];
    snprintf(joined, sizeof joined, "%d.%d.%d", MCFLOW_VERSION_MAJOR, MCFLOW_VERSION_MINOR,
             MCFLOW_VERSION_PATCH);
    CHECK(strcmp(joined, MCFLOW_VERSION) == 0);
    CHECK(strcmp(mcflow_version(), MCFLOW_VERSION) == 0);
}

static void each_option_takes_its_default(void) {
    Problem p = triangle();
    for (const char *line = mcflow_options(); *line; line = strchr(line, '\n') + 1) {
        char name[64], value[64], algorithm[64], help[256], options[256];
        CHECK(sscanf(line, "%63[^\t]\t%*[^\t]\t%63[^\t]\t%63[^\t]\t%255[^\n]", name, value, algorithm,
                     help) == 4);
        snprintf(options, sizeof options, "algorithm=%s %s=%s",
                 strcmp(algorithm, "any") ? algorithm : "auto", name, value);
        OK(solve(&p, next_case(options)));
        CHECK(p.objective == 11);
    }
    free_problem(&p);
}

/* The other tests take their algorithms from the table, so it must not lose one. */
static void every_algorithm_is_listed(void) {
    const char *names[] = {"auto",           "simplex",     "cost-scaling", "relaxation",
                           "interior-point", "bit-scaling", "shortest-path"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        bool listed = false;
        FOR_EACH_ALGORITHM(options) listed |= strcmp(strchr(options, '=') + 1, names[k]) == 0;
        next_case(names[k]);
        CHECK(listed);
    }
}

int main(void) {
    CHECK(*mcflow_last_error() == '\0');
    version();
    each_option_takes_its_default();
    every_algorithm_is_listed();
    return 0;
}
