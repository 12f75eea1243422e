/*
 * mcflow: minimum-cost network flow, with a proof of each answer.
 *
 * THE PROBLEM
 *   Minimise the sum of cost * flow, with lower <= flow <= upper on each arc and
 *   outflow - inflow = supply at each node. Costs and lower bounds may be negative. Parallel arcs,
 *   loops, isolated nodes and the empty network are ordinary input. An upper bound equal to the
 *   type's largest value (INT32_MAX, INT64_MAX, INFINITY) means unlimited.
 *
 *   The potentials prove the optimum. With
 *       reduced cost = cost - potential[tail] + potential[head],
 *   an arc whose reduced cost is positive is at its lower bound, and one whose reduced cost is
 *   negative is at its upper bound. On integers this is exact; on doubles it holds to 1e-9 of the
 *   terms involved.
 *
 * RULES FOR EVERY FUNCTION
 *   Types    The suffix _i32, _i64 or _f64 gives the type of bounds, costs, supplies and flows.
 *            Potentials, reduced costs and objectives are int64_t for both integer types.
 *   Numbers  Nodes and arcs count from `base`, 0 or 1, in arguments, results and messages. An array
 *            with an entry for each node or arc starts with node or arc `base`.
 *   Arrays   [n] after an argument gives its length. An array of length 0 may be NULL.
 *   Inputs   are never written, and no pointer to them is kept.
 *   Outputs  may each be NULL, and are written only if the call returns 0. They must not overlap
 *            one another. They may overlap inputs, which are all read first.
 *   Status   0 is success. mcflow_last_error explains any other status.
 *   Threads  Calls on separate data may run at once. No thread starts unless `threads` is set.
 *   Process  The library prints nothing unless `verbose` is set, installs no signal handler, and
 *            never aborts or exits.
 *
 * Generated from src/ffi by `make header`.
 */

#ifndef MCFLOW_H
#define MCFLOW_H

#include <stdint.h>

#define MCFLOW_VERSION_MAJOR 1
#define MCFLOW_VERSION_MINOR 0
#define MCFLOW_VERSION_PATCH 0
#define MCFLOW_VERSION "1.0.0"

/**
 * A solve found an optimum, or another call succeeded.
 */
#define MCFLOW_OPTIMAL 0

/**
 * No flow meets the supplies and bounds. It takes precedence over MCFLOW_UNBOUNDED.
 */
#define MCFLOW_INFEASIBLE 1

/**
 * A cycle of unlimited arcs has negative cost.
 */
#define MCFLOW_UNBOUNDED 2

/**
 * The time limit passed, or a callback cancelled the solve.
 */
#define MCFLOW_STOPPED 3

/**
 * An argument is missing or out of range, or the call does not suit the model's state.
 */
#define MCFLOW_ERROR_ARGUMENT -1

/**
 * An option is unknown, is out of range, or does not apply to the algorithm.
 */
#define MCFLOW_ERROR_OPTION -2

/**
 * An output that was asked for does not fit its type, or a number passes a stated limit.
 */
#define MCFLOW_ERROR_OVERFLOW -3

/**
 * An allocation failed. All that the call had allocated is freed.
 */
#define MCFLOW_ERROR_MEMORY -4

/**
 * A fault in mcflow itself.
 */
#define MCFLOW_ERROR_INTERNAL -5

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Explains the last status other than 0 that this thread was given, for example
 * "arc 17: head 0 is outside 1..50". A solve that finds an optimum makes it empty.
 *
 * The text is never NULL. It belongs to the thread, and lasts until its next call of mcflow.
 */
const char *mcflow_last_error(void);

/**
 * Solves a problem in one call. It reads the arrays in place.
 *
 *   nodes, arcs        the counts, at most 500,000,000 and 1,000,000,000
 *   base               the number of the first node and of the first arc: 0 or 1
 *   tail, head [arcs]  the node that each arc leaves, and the node that it enters
 *   lower [arcs]       the least flow on each arc; NULL: all zero
 *   upper [arcs]       the most flow on each arc, or INT64_MAX; NULL: all unlimited
 *   cost [arcs]        the cost of a unit of flow on each arc
 *   supply [nodes]     outflow minus inflow at each node; NULL: all zero
 *   options            name=value words, such as "algorithm=simplex time-limit=5"; NULL: the
 *                      defaults. mcflow_options lists them.
 *   flow [arcs]        output: an optimal flow
 *   potential [nodes]  output: the potentials that prove it
 *   objective [1]      output: the sum of cost * flow
 *
 * Returns MCFLOW_OPTIMAL, MCFLOW_INFEASIBLE, MCFLOW_UNBOUNDED, MCFLOW_STOPPED or an error. If an
 * output does not fit its type, the status is MCFLOW_ERROR_OVERFLOW and the message names the
 * output; pass NULL for it to get the others.
 */
int32_t mcflow_solve_i64(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const int64_t *lower,
                         const int64_t *upper,
                         const int64_t *cost,
                         const int64_t *supply,
                         const char *options,
                         int64_t *flow,
                         int64_t *potential,
                         int64_t *objective);

/**
 * mcflow_solve_i64 for 32-bit data. An upper bound of INT32_MAX is unlimited.
 */
int32_t mcflow_solve_i32(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const int32_t *lower,
                         const int32_t *upper,
                         const int32_t *cost,
                         const int32_t *supply,
                         const char *options,
                         int32_t *flow,
                         int64_t *potential,
                         int64_t *objective);

/**
 * mcflow_solve_i64 for real data. An upper bound of INFINITY is unlimited. NaN anywhere, or any
 * other infinite number, is MCFLOW_ERROR_ARGUMENT.
 */
int32_t mcflow_solve_f64(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const double *lower,
                         const double *upper,
                         const double *cost,
                         const double *supply,
                         const char *options,
                         double *flow,
                         double *potential,
                         double *objective);

/**
 * The version of the library that is running, as "major.minor.patch". MCFLOW_VERSION is that of
 * the header. The text is static.
 */
const char *mcflow_version(void);

/**
 * The table of options, as static text with one line for each. Tabs separate a line's fields:
 * the name; the values (words joined by '|', or a type and a range); the default; the algorithm
 * that must be named with it, or "any"; and what it does.
 */
const char *mcflow_options(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MCFLOW_H */
