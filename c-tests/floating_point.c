/* The host's traps, rounding mode and flags neither reach the library nor are changed by it. */
#define _GNU_SOURCE
#include "support.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <string.h>

#if defined __x86_64__
#include <xmmintrin.h>

static uint64_t environment(void) { return _mm_getcsr(); }

/* Rounds upward, flushes subnormals to zero and traps every exception. */
static void upset_environment(void) { _mm_setcsr(_MM_ROUND_UP | _MM_FLUSH_ZERO_ON); }
#elif defined __aarch64__
static uint64_t environment(void) {
    uint64_t modes, flags;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(modes), "=r"(flags));
    return modes << 32 | flags;
}

/* The same. Most ARM processors have no traps, and ignore those bits. */
static void upset_environment(void) {
    const uint64_t upward = 1 << 22, flush_to_zero = 1 << 24, traps = 0x1f << 8;
    __asm__ volatile("msr fpcr, %0" : : "r"(upward | flush_to_zero | traps));
}
#endif

#if defined __x86_64__ || defined __aarch64__
static uint64_t host;
static int callbacks;

static int32_t sees_the_host(void *user, const char *phase, double seconds) {
    (void)user, (void)phase, (void)seconds;
    CHECK(environment() == host);
    callbacks++;
    return 0;
}

/* Gives three flows, three potentials and the objective. */
static void solve_reals(const char *options, double answer[7]) {
    static const double upper[] = {1.0 / 3, DBL_MAX, INFINITY}, cost[] = {1e-310, 1.0 / 7, 5.1};
    static const double supply[] = {M_PI, 0, -M_PI};
    mcflow_model *model = mcflow_model_new();
    host = environment();
    OK(mcflow_model_load_f64(model, 3, 3, 0, I32(0, 1, 0), I32(1, 2, 2), NULL, upper, cost, supply));
    OK(mcflow_model_set_progress(model, sees_the_host, NULL));
    OK(mcflow_model_solve(model, options));
    OK(mcflow_model_get_solution_f64(model, answer, answer + 3, answer + 6));
    REFUSED(mcflow_model_set_costs_f64(model, 1, I64(0), F64(NAN)), "not finite");
    mcflow_model_free(model);
    CHECK(environment() == host);
}

int main(void) {
    FOR_EACH_ALGORITHM(options) {
        double usual[7], trapped[7];
        CHECK(fesetenv(FE_DFL_ENV) == 0);
        solve_reals(options, usual);
        upset_environment();
        solve_reals(options, trapped);
        CHECK(memcmp(usual, trapped, sizeof usual) == 0);
    }
    CHECK(callbacks > 0);
    return 0;
}
#else
/* The library keeps the environments apart on x86-64 and 64-bit ARM alone. */
int main(void) { return 0; }
#endif
