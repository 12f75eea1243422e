/*
 * mcflow: minimum-cost network flow, with a proof of each answer.
 *
 * THE PROBLEM
 *   Minimise the sum of cost * flow, with lower <= flow <= upper on each arc and
 *   outflow - inflow = supply at each node, so a demand is a negative supply. An upper bound equal
 *   to the type's largest value (INT32_MAX, INT64_MAX, INFINITY) means unlimited. Costs and lower
 *   bounds may be negative. Parallel arcs, loops, isolated nodes and the empty network are allowed.
 *
 *   Each answer has a potential for every node, and these prove the optimum. With
 *       reduced cost = cost - potential[tail] + potential[head],
 *   an arc whose reduced cost is positive is at its lower bound, and one whose reduced cost is
 *   negative is at its upper bound. The option maximize=on reverses both. On integers this is
 *   exact; on doubles it holds to 1e-9 of the terms involved.
 *
 * WHERE TO START
 *   mcflow_solve_i64       finds a cheapest flow in one call
 *   mcflow_assign_f64      solves an assignment problem from a matrix of costs
 *   mcflow_transport_f64   solves a transportation problem from a matrix of costs
 *   mcflow_max_flow_i64    finds a maximum flow and a minimum cut
 *   mcflow_paths_i64       splits a flow into paths and cycles
 *   mcflow_check_i64       checks an answer from any solver
 *   mcflow_model_new       keeps a problem, to edit it and solve it again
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
 *   Threads  Calls on separate data may run at once. A call starts no thread unless the option
 *            `threads` is above 1.
 *   Process  These functions print nothing unless `verbose` is set, install no signal handler, and
 *            never exit. A failed allocation returns an error; the process aborts only if even the
 *            few bytes of a message are refused. A fault in mcflow returns an error too. To keep it
 *            silent, the first call sets a panic hook in the library's own copy of Rust's runtime.
 *            The classic RELAX4 and SolveCS2, which are not declared here, differ. If the program has
 *            the COMMON block /FS/, a RELAX4 that fails sets it to 0 and returns. Without that
 *            block it has no way to tell its caller, and exits, as a SolveCS2 that fails does.
 *
 * Generated from src/ffi by `make header`.
 */

#ifndef MCFLOW_H
#define MCFLOW_H

#include <stdint.h>

#define MCFLOW_VERSION_MAJOR 1
#define MCFLOW_VERSION_MINOR 1
#define MCFLOW_VERSION_PATCH 0
#define MCFLOW_VERSION "1.1.0"

/**
 * A solve found an optimum, or another call succeeded.
 */
#define MCFLOW_OPTIMAL 0

/**
 * No flow meets the supplies and bounds. A problem that also has a negative cycle gets this status.
 */
#define MCFLOW_INFEASIBLE 1

/**
 * The objective has no limit: a cycle of unlimited arcs has negative cost (positive under
 * maximize=on), or in a maximum flow a path of unlimited arcs joins the source to the sink.
 */
#define MCFLOW_UNBOUNDED 2

/**
 * The time limit passed, or a callback cancelled the solve.
 */
#define MCFLOW_STOPPED 3

/**
 * One of the mcflow_check functions found a fault in an answer.
 */
#define MCFLOW_REJECTED 4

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

/**
 * In a basis, an arc outside the tree that is at its lower bound.
 */
#define MCFLOW_ARC_LOWER 0

/**
 * In a basis, an arc of the tree.
 */
#define MCFLOW_ARC_BASIC 1

/**
 * In a basis, an arc outside the tree that is at its upper bound.
 */
#define MCFLOW_ARC_UPPER 2

/**
 * A problem that can be edited and solved again. Each mcflow_model_* function takes one first.
 *
 * Loading fixes its number type, so use the functions with the same suffix from then on. Every call
 * but a solve returns 0 or an error. A failed edit changes nothing. After any other edit, solve
 * again before you read a result. Breaking either rule returns MCFLOW_ERROR_ARGUMENT.
 *
 * Any thread may use or free an idle model, and several may call getters at once. A call on a
 * model that is busy, such as a call from one of its own callbacks, returns MCFLOW_ERROR_ARGUMENT.
 */
typedef struct mcflow_model mcflow_model;

/**
 * Where a pricing callback puts its arcs. It lasts until that callback returns.
 */
typedef struct mcflow_offers mcflow_offers;

/**
 * Computes part of one row of a matrix: cost[k] is the cost from `row` to column first_column + k,
 * for each k below `count`. Rows and columns count from `base`. It must give the same numbers each
 * time. It runs on the caller's thread, and returns 0 to go on, or anything else to stop the solve.
 */
typedef int32_t (*mcflow_fill_row)(void *user,
                                   int32_t row,
                                   int32_t first_column,
                                   int32_t count,
                                   double *cost);

/**
 * Takes one line of the log, without a newline.
 *
 * Every callback runs on the thread that called mcflow_model_solve, and gets the `user` pointer
 * that was set with it. Its other arguments last until it returns. It must return, not longjmp or
 * throw. It may call mcflow on other data.
 */
typedef void (*mcflow_log)(void *user, const char *line);

/**
 * Takes the name of the current phase and the seconds since the solve began. It is called at the
 * start and then about every 10 ms. Returning other than 0 ends the solve with MCFLOW_STOPPED.
 */
typedef int32_t (*mcflow_progress)(void *user, const char *phase, double seconds);

/**
 * Prices arcs that the model does not store. Given potential [nodes], it passes to
 * mcflow_offer_arcs_i64 arcs with cost - potential[tail] + potential[head] < 0 (> 0 under
 * maximize=on). The model adds the best of them, solves again and calls again, until none is new.
 *
 * The rule: if any such arc is not stored, offer at least one that is not stored. So either offer
 * them all, or choose among those that mcflow_find_stored_i64 does not find. A function that is
 * seen to break the rule makes the solve MCFLOW_ERROR_ARGUMENT. Some calls have other potentials
 * than an optimum's: large ones that draw out the arcs which an infeasible model lacks, and random
 * ones that test a function which never asks what is stored.
 *
 * It returns 0, or anything else to end the solve with MCFLOW_STOPPED.
 */
typedef int32_t (*mcflow_price_i64)(void *user,
                                    int32_t nodes,
                                    const int64_t *potential,
                                    struct mcflow_offers *offers);

/**
 * mcflow_price_i64 for 32-bit data.
 */
typedef int32_t (*mcflow_price_i32)(void *user,
                                    int32_t nodes,
                                    const int64_t *potential,
                                    struct mcflow_offers *offers);

/**
 * mcflow_price_i64 for doubles.
 */
typedef int32_t (*mcflow_price_f64)(void *user,
                                    int32_t nodes,
                                    const double *potential,
                                    struct mcflow_offers *offers);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Explains the last status other than 0 that a call on this thread returned, for example
 * "arc 17: head 0 is outside 1..50". A solve that finds an optimum makes it empty.
 *
 * The text is never NULL. It belongs to the thread, and lasts until its next call of mcflow.
 */
const char *mcflow_last_error(void);

/**
 * Finds a cheapest flow in one call. It reads the arrays in place.
 *
 *   nodes, arcs        the counts, at most 500,000,000 and 1,000,000,000
 *   base               the number of the first node and of the first arc: 0 or 1
 *   tail, head [arcs]  the node that each arc leaves, and the node that it enters
 *   lower [arcs]       the least flow on each arc; NULL: all zero
 *   upper [arcs]       the most flow on each arc, or INT64_MAX for no limit; NULL: all unlimited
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
 * mcflow_solve_i64 for doubles. An upper bound of INFINITY is unlimited. NaN anywhere, or any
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
 * Moves the supplies of the rows to the demands of the columns at the least cost. It reads the
 * matrix in place.
 *
 *   rows, columns              the counts, at most 500,000,000 together
 *   base                       the number of the first row and of the first column: 0 or 1
 *   cost                       cost[i * row_step + j * column_step] is the cost of a unit from row i
 *                              to column j, with i and j counted from 0. INFINITY forbids the pair.
 *   row_step, column_step      how many elements apart two rows are, and two columns: (columns, 1)
 *                              for a C array, and (1, rows) for a Fortran array. Neither may be 0.
 *   supply [rows]              what each row sends, which is not negative
 *   demand [columns]           what each column receives. If the two totals agree to 1e-6 of their
 *                              size, the demands are scaled to match. Otherwise see `balance`.
 *   options                    as for mcflow_solve_i64
 *   count [1]                  output: the number of pairs in use
 *   row, column, flow          output: those pairs, in the order of their rows, and their flows.
 *                              Each of the three arrays needs room for rows + columns entries.
 *   row_potential [rows]       output: the potentials of the rows
 *   column_potential [columns] output: the potentials of the columns
 *   objective [1]              output: the sum of cost * flow
 *
 * The potentials prove the optimum. The reduced cost, cost - row_potential[i] - column_potential[j],
 * is zero for each pair in use, and never negative (under maximize=on, never positive).
 *
 * Returns MCFLOW_OPTIMAL, MCFLOW_INFEASIBLE, MCFLOW_STOPPED or an error. For an infeasible matrix
 * mcflow_last_error names the rows or columns at fault.
 */
int32_t mcflow_transport_f64(int32_t rows,
                             int32_t columns,
                             int32_t base,
                             const double *cost,
                             int64_t row_step,
                             int64_t column_step,
                             const double *supply,
                             const double *demand,
                             const char *options,
                             int64_t *count,
                             int32_t *row,
                             int32_t *column,
                             double *flow,
                             double *row_potential,
                             double *column_potential,
                             double *objective);

/**
 * mcflow_transport_f64 for costs in single precision.
 */
int32_t mcflow_transport_f32(int32_t rows,
                             int32_t columns,
                             int32_t base,
                             const float *cost,
                             int64_t row_step,
                             int64_t column_step,
                             const double *supply,
                             const double *demand,
                             const char *options,
                             int64_t *count,
                             int32_t *row,
                             int32_t *column,
                             double *flow,
                             double *row_potential,
                             double *column_potential,
                             double *objective);

/**
 * mcflow_transport_f64 for integers, with exact answers. A cost of INT64_MAX forbids the pair.
 */
int32_t mcflow_transport_i64(int32_t rows,
                             int32_t columns,
                             int32_t base,
                             const int64_t *cost,
                             int64_t row_step,
                             int64_t column_step,
                             const int64_t *supply,
                             const int64_t *demand,
                             const char *options,
                             int64_t *count,
                             int32_t *row,
                             int32_t *column,
                             int64_t *flow,
                             int64_t *row_potential,
                             int64_t *column_potential,
                             int64_t *objective);

/**
 * mcflow_transport_i64 for 32-bit data. A cost of INT32_MAX forbids the pair.
 */
int32_t mcflow_transport_i32(int32_t rows,
                             int32_t columns,
                             int32_t base,
                             const int32_t *cost,
                             int64_t row_step,
                             int64_t column_step,
                             const int32_t *supply,
                             const int32_t *demand,
                             const char *options,
                             int64_t *count,
                             int32_t *row,
                             int32_t *column,
                             int32_t *flow,
                             int64_t *row_potential,
                             int64_t *column_potential,
                             int64_t *objective);

/**
 * mcflow_transport_f64 on a matrix that is never stored. The callback gets the pointer `user`, and
 * is asked for each entry several times. Memory grows with rows + columns, apart from a coarse
 * copy of the matrix of up to 32 MiB and the smaller copies that are made from it.
 */
int32_t mcflow_transport_callback_f64(int32_t rows,
                                      int32_t columns,
                                      int32_t base,
                                      mcflow_fill_row callback,
                                      void *user,
                                      const double *supply,
                                      const double *demand,
                                      const char *options,
                                      int64_t *count,
                                      int32_t *row,
                                      int32_t *column,
                                      double *flow,
                                      double *row_potential,
                                      double *column_potential,
                                      double *objective);

/**
 * Pairs every row, or every column if those are fewer, with a partner of its own, at the least
 * cost. Under balance=partial it makes as many pairs as can be made.
 *
 *   column_of_row [rows]  output: each row's column, or base - 1 if it has none
 *
 * The other arguments and the statuses are those of mcflow_transport_f64. On the larger side no
 * potential is positive (under maximize=on, negative), and those without a partner are zero.
 */
int32_t mcflow_assign_f64(int32_t rows,
                          int32_t columns,
                          int32_t base,
                          const double *cost,
                          int64_t row_step,
                          int64_t column_step,
                          const char *options,
                          int32_t *column_of_row,
                          double *row_potential,
                          double *column_potential,
                          double *objective);

/**
 * mcflow_assign_f64 for costs in single precision.
 */
int32_t mcflow_assign_f32(int32_t rows,
                          int32_t columns,
                          int32_t base,
                          const float *cost,
                          int64_t row_step,
                          int64_t column_step,
                          const char *options,
                          int32_t *column_of_row,
                          double *row_potential,
                          double *column_potential,
                          double *objective);

/**
 * mcflow_assign_f64 for integers, with exact answers. A cost of INT64_MAX forbids the pair.
 */
int32_t mcflow_assign_i64(int32_t rows,
                          int32_t columns,
                          int32_t base,
                          const int64_t *cost,
                          int64_t row_step,
                          int64_t column_step,
                          const char *options,
                          int32_t *column_of_row,
                          int64_t *row_potential,
                          int64_t *column_potential,
                          int64_t *objective);

/**
 * mcflow_assign_i64 for 32-bit costs. A cost of INT32_MAX forbids the pair.
 */
int32_t mcflow_assign_i32(int32_t rows,
                          int32_t columns,
                          int32_t base,
                          const int32_t *cost,
                          int64_t row_step,
                          int64_t column_step,
                          const char *options,
                          int32_t *column_of_row,
                          int64_t *row_potential,
                          int64_t *column_potential,
                          int64_t *objective);

/**
 * Finds a maximum flow and a minimum cut. It reads the arrays in place.
 *
 *   nodes, arcs, base       as in mcflow_solve_i64
 *   tail, head [arcs]       the node that each arc leaves, and the node that it enters
 *   upper [arcs]            the most flow on each arc, or INT64_MAX for no limit;
 *                           NULL: all unlimited
 *   source, sink            two different nodes
 *   options                 as in mcflow_solve_i64; NULL: the defaults
 *   flow [arcs]             output: a maximum flow
 *   is_source_side [nodes]  output: 1 for each node that more flow could reach from the source,
 *                           and 0 for the others. This is the smallest source side of a minimum cut.
 *   value [1]               output: the flow from the source to the sink
 *
 * Returns MCFLOW_OPTIMAL, MCFLOW_UNBOUNDED if a path of unlimited arcs leads from the source to
 * the sink, MCFLOW_STOPPED or an error. If an output does not fit its type, the status is
 * MCFLOW_ERROR_OVERFLOW; pass NULL for it to get the others.
 */
int32_t mcflow_max_flow_i64(int32_t nodes,
                            int64_t arcs,
                            int32_t base,
                            const int32_t *tail,
                            const int32_t *head,
                            const int64_t *upper,
                            int32_t source,
                            int32_t sink,
                            const char *options,
                            int64_t *flow,
                            int8_t *is_source_side,
                            int64_t *value);

/**
 * mcflow_max_flow_i64 for 32-bit data. An upper bound of INT32_MAX is unlimited.
 */
int32_t mcflow_max_flow_i32(int32_t nodes,
                            int64_t arcs,
                            int32_t base,
                            const int32_t *tail,
                            const int32_t *head,
                            const int32_t *upper,
                            int32_t source,
                            int32_t sink,
                            const char *options,
                            int32_t *flow,
                            int8_t *is_source_side,
                            int64_t *value);

/**
 * mcflow_max_flow_i64 for doubles. An upper bound of INFINITY is unlimited.
 */
int32_t mcflow_max_flow_f64(int32_t nodes,
                            int64_t arcs,
                            int32_t base,
                            const int32_t *tail,
                            const int32_t *head,
                            const double *upper,
                            int32_t source,
                            int32_t sink,
                            const char *options,
                            double *flow,
                            int8_t *is_source_side,
                            double *value);

/**
 * Checks that a flow from any solver is optimal, without solving the problem. The arguments up to
 * `options` are those of mcflow_solve_i64. Of the options, only `balance` and `maximize` matter.
 *
 *   flow [arcs]        the flow that is said to be optimal
 *   potential [nodes]  the potentials that are said to prove it; NULL: search for a cheaper flow
 *   objective [1]      what the flow is said to cost; NULL: not checked
 *
 * Returns MCFLOW_OPTIMAL, an error, or MCFLOW_REJECTED with a message that names the first arc or
 * node at fault.
 */
int32_t mcflow_check_i64(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const int64_t *lower,
                         const int64_t *upper,
                         const int64_t *cost,
                         const int64_t *supply,
                         const char *options,
                         const int64_t *flow,
                         const int64_t *potential,
                         const int64_t *objective);

/**
 * mcflow_check_i64 for 32-bit data.
 */
int32_t mcflow_check_i32(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const int32_t *lower,
                         const int32_t *upper,
                         const int32_t *cost,
                         const int32_t *supply,
                         const char *options,
                         const int32_t *flow,
                         const int64_t *potential,
                         const int64_t *objective);

/**
 * mcflow_check_i64 for doubles.
 */
int32_t mcflow_check_f64(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const double *lower,
                         const double *upper,
                         const double *cost,
                         const double *supply,
                         const char *options,
                         const double *flow,
                         const double *potential,
                         const double *objective);

/**
 * Checks that a set of nodes proves the problem infeasible: its net supply lies outside what its
 * boundary arcs can carry. The arguments up to `options` and the status are as in mcflow_check_i64.
 *
 *   node [count]  the set, as mcflow_model_get_cut gives it
 */
int32_t mcflow_check_cut_i64(int32_t nodes,
                             int64_t arcs,
                             int32_t base,
                             const int32_t *tail,
                             const int32_t *head,
                             const int64_t *lower,
                             const int64_t *upper,
                             const int64_t *cost,
                             const int64_t *supply,
                             const char *options,
                             int32_t count,
                             const int32_t *node);

/**
 * mcflow_check_cut_i64 for 32-bit data.
 */
int32_t mcflow_check_cut_i32(int32_t nodes,
                             int64_t arcs,
                             int32_t base,
                             const int32_t *tail,
                             const int32_t *head,
                             const int32_t *lower,
                             const int32_t *upper,
                             const int32_t *cost,
                             const int32_t *supply,
                             const char *options,
                             int32_t count,
                             const int32_t *node);

/**
 * mcflow_check_cut_i64 for doubles.
 */
int32_t mcflow_check_cut_f64(int32_t nodes,
                             int64_t arcs,
                             int32_t base,
                             const int32_t *tail,
                             const int32_t *head,
                             const double *lower,
                             const double *upper,
                             const double *cost,
                             const double *supply,
                             const char *options,
                             int32_t count,
                             const int32_t *node);

/**
 * Checks that some unlimited arcs form a cycle whose cost is negative (positive under
 * maximize=on). The problem is then unbounded if it has a flow at all, which is not checked. The
 * arguments up to `options` and the status are as in mcflow_check_i64.
 *
 *   arc [count]  the arcs in any order, as mcflow_model_get_cycle gives them
 */
int32_t mcflow_check_cycle_i64(int32_t nodes,
                               int64_t arcs,
                               int32_t base,
                               const int32_t *tail,
                               const int32_t *head,
                               const int64_t *lower,
                               const int64_t *upper,
                               const int64_t *cost,
                               const int64_t *supply,
                               const char *options,
                               int64_t count,
                               const int64_t *arc);

/**
 * mcflow_check_cycle_i64 for 32-bit data.
 */
int32_t mcflow_check_cycle_i32(int32_t nodes,
                               int64_t arcs,
                               int32_t base,
                               const int32_t *tail,
                               const int32_t *head,
                               const int32_t *lower,
                               const int32_t *upper,
                               const int32_t *cost,
                               const int32_t *supply,
                               const char *options,
                               int64_t count,
                               const int64_t *arc);

/**
 * mcflow_check_cycle_i64 for doubles.
 */
int32_t mcflow_check_cycle_f64(int32_t nodes,
                               int64_t arcs,
                               int32_t base,
                               const int32_t *tail,
                               const int32_t *head,
                               const double *lower,
                               const double *upper,
                               const double *cost,
                               const double *supply,
                               const char *options,
                               int64_t count,
                               const int64_t *arc);

/**
 * Splits a flow into paths and cycles, in time proportional to the network and the result. Each
 * path leads from a node that sends more than it receives to one that receives more than it sends.
 * The paths come first, in the order of their first nodes. A cycle starts and ends at its lowest
 * node. The arguments up to `head` are those of mcflow_solve_i64.
 *
 *   supply [nodes]           NULL: not known. Otherwise each node's outflow minus inflow must lie
 *                            between zero and its supply.
 *   flow [arcs]              the flow on each arc; a negative one runs from the head to the tail
 *   count [1]                output: the number of paths and cycles
 *   steps [1]                output: the sum of their lengths
 *   amount [*count]          output: the flow that each one carries, which is positive
 *   length [*count]          output: the number of arcs in each one
 *   arc [*steps]             output: the arcs of the first path, then those of the second, and so on
 *   node [*steps + *count]   output: the nodes likewise; a path has one more node than it has arcs
 *
 * Call it first with NULL for the four arrays, to learn their sizes. The same flow always gives the
 * same paths. Returns 0 or an error.
 */
int32_t mcflow_paths_i64(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const int64_t *supply,
                         const int64_t *flow,
                         int64_t *count,
                         int64_t *steps,
                         int64_t *amount,
                         int32_t *length,
                         int64_t *arc,
                         int32_t *node);

/**
 * mcflow_paths_i64 for 32-bit data.
 */
int32_t mcflow_paths_i32(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const int32_t *supply,
                         const int32_t *flow,
                         int64_t *count,
                         int64_t *steps,
                         int32_t *amount,
                         int32_t *length,
                         int64_t *arc,
                         int32_t *node);

/**
 * mcflow_paths_i64 for doubles. The amounts add up to each flow within the tolerance of a solve.
 */
int32_t mcflow_paths_f64(int32_t nodes,
                         int64_t arcs,
                         int32_t base,
                         const int32_t *tail,
                         const int32_t *head,
                         const double *supply,
                         const double *flow,
                         int64_t *count,
                         int64_t *steps,
                         double *amount,
                         int32_t *length,
                         int64_t *arc,
                         int32_t *node);

/**
 * Makes a model with no problem in it. Returns NULL if there is no memory.
 */
struct mcflow_model *mcflow_model_new(void);

/**
 * Frees a model. Passing NULL does nothing. If one of the model's own callbacks calls this, the
 * solve stops, and the model is freed when the solve returns.
 */
void mcflow_model_free(struct mcflow_model *model);

/**
 * Copies a problem into the model, in place of any that it held. The arguments are those of
 * mcflow_solve_i64. Callbacks stay as they were set.
 */
int32_t mcflow_model_load_i64(struct mcflow_model *model,
                              int32_t nodes,
                              int64_t arcs,
                              int32_t base,
                              const int32_t *tail,
                              const int32_t *head,
                              const int64_t *lower,
                              const int64_t *upper,
                              const int64_t *cost,
                              const int64_t *supply);

/**
 * mcflow_model_load_i64 for 32-bit data.
 */
int32_t mcflow_model_load_i32(struct mcflow_model *model,
                              int32_t nodes,
                              int64_t arcs,
                              int32_t base,
                              const int32_t *tail,
                              const int32_t *head,
                              const int32_t *lower,
                              const int32_t *upper,
                              const int32_t *cost,
                              const int32_t *supply);

/**
 * mcflow_model_load_i64 for doubles.
 */
int32_t mcflow_model_load_f64(struct mcflow_model *model,
                              int32_t nodes,
                              int64_t arcs,
                              int32_t base,
                              const int32_t *tail,
                              const int32_t *head,
                              const double *lower,
                              const double *upper,
                              const double *cost,
                              const double *supply);

/**
 * Solves the model, starting from its last solution or from a hint. The options, which hold for
 * this call alone, and the statuses are those of mcflow_solve_i64. The model stays usable after a
 * stop, and after any error but MCFLOW_ERROR_INTERNAL.
 */
int32_t mcflow_model_solve(struct mcflow_model *model, const char *options);

/**
 * Gives arc[k] the cost cost[k]. Both arrays have `count` entries. In every edit, if an arc or a
 * node is listed twice, its last entry counts.
 */
int32_t mcflow_model_set_costs_i64(struct mcflow_model *model,
                                   int64_t count,
                                   const int64_t *arc,
                                   const int64_t *cost);

/**
 * mcflow_model_set_costs_i64 for 32-bit data.
 */
int32_t mcflow_model_set_costs_i32(struct mcflow_model *model,
                                   int64_t count,
                                   const int64_t *arc,
                                   const int32_t *cost);

/**
 * mcflow_model_set_costs_i64 for doubles.
 */
int32_t mcflow_model_set_costs_f64(struct mcflow_model *model,
                                   int64_t count,
                                   const int64_t *arc,
                                   const double *cost);

/**
 * Gives arc[k] the bounds lower[k] and upper[k]. The arrays have `count` entries. NULL for `lower`
 * or `upper` keeps those bounds as they are.
 */
int32_t mcflow_model_set_bounds_i64(struct mcflow_model *model,
                                    int64_t count,
                                    const int64_t *arc,
                                    const int64_t *lower,
                                    const int64_t *upper);

/**
 * mcflow_model_set_bounds_i64 for 32-bit data.
 */
int32_t mcflow_model_set_bounds_i32(struct mcflow_model *model,
                                    int64_t count,
                                    const int64_t *arc,
                                    const int32_t *lower,
                                    const int32_t *upper);

/**
 * mcflow_model_set_bounds_i64 for doubles.
 */
int32_t mcflow_model_set_bounds_f64(struct mcflow_model *model,
                                    int64_t count,
                                    const int64_t *arc,
                                    const double *lower,
                                    const double *upper);

/**
 * Gives node[k] the supply supply[k]. Both arrays have `count` entries.
 */
int32_t mcflow_model_set_supplies_i64(struct mcflow_model *model,
                                      int32_t count,
                                      const int32_t *node,
                                      const int64_t *supply);

/**
 * mcflow_model_set_supplies_i64 for 32-bit data.
 */
int32_t mcflow_model_set_supplies_i32(struct mcflow_model *model,
                                      int32_t count,
                                      const int32_t *node,
                                      const int32_t *supply);

/**
 * mcflow_model_set_supplies_i64 for doubles.
 */
int32_t mcflow_model_set_supplies_f64(struct mcflow_model *model,
                                      int32_t count,
                                      const int32_t *node,
                                      const double *supply);

/**
 * Adds `count` nodes, numbered after the last one.
 *
 *   supply [count]  their supplies; NULL: all zero
 */
int32_t mcflow_model_add_nodes_i64(struct mcflow_model *model,
                                   int32_t count,
                                   const int64_t *supply);

/**
 * mcflow_model_add_nodes_i64 for 32-bit data.
 */
int32_t mcflow_model_add_nodes_i32(struct mcflow_model *model,
                                   int32_t count,
                                   const int32_t *supply);

/**
 * mcflow_model_add_nodes_i64 for doubles.
 */
int32_t mcflow_model_add_nodes_f64(struct mcflow_model *model, int32_t count, const double *supply);

/**
 * Adds `count` arcs, numbered after the last one, in amortised constant time each. The arrays have
 * `count` entries and are as in mcflow_solve_i64, so `lower` and `upper` may be NULL.
 */
int32_t mcflow_model_add_arcs_i64(struct mcflow_model *model,
                                  int64_t count,
                                  const int32_t *tail,
                                  const int32_t *head,
                                  const int64_t *lower,
                                  const int64_t *upper,
                                  const int64_t *cost);

/**
 * mcflow_model_add_arcs_i64 for 32-bit data.
 */
int32_t mcflow_model_add_arcs_i32(struct mcflow_model *model,
                                  int64_t count,
                                  const int32_t *tail,
                                  const int32_t *head,
                                  const int32_t *lower,
                                  const int32_t *upper,
                                  const int32_t *cost);

/**
 * mcflow_model_add_arcs_i64 for doubles.
 */
int32_t mcflow_model_add_arcs_f64(struct mcflow_model *model,
                                  int64_t count,
                                  const int32_t *tail,
                                  const int32_t *head,
                                  const double *lower,
                                  const double *upper,
                                  const double *cost);

/**
 * Closes the `count` arcs listed in `arc`. A closed arc carries no flow, whatever its bounds. It
 * keeps its number and its data, which may still be edited.
 */
int32_t mcflow_model_close_arcs(struct mcflow_model *model, int64_t count, const int64_t *arc);

/**
 * Gives the `count` arcs listed in `arc` their bounds back. An open arc stays open.
 */
int32_t mcflow_model_reopen_arcs(struct mcflow_model *model, int64_t count, const int64_t *arc);

/**
 * Gives the next solve a hint to start from, in place of the last solution. Any values will do: a
 * bad hint costs only time. With both NULL the next solve starts cold.
 *
 *   flow [arcs]        a flow, or NULL
 *   potential [nodes]  potentials, or NULL
 */
int32_t mcflow_model_set_start_i64(struct mcflow_model *model,
                                   const int64_t *flow,
                                   const int64_t *potential);

/**
 * mcflow_model_set_start_i64 for 32-bit data.
 */
int32_t mcflow_model_set_start_i32(struct mcflow_model *model,
                                   const int32_t *flow,
                                   const int64_t *potential);

/**
 * mcflow_model_set_start_i64 for doubles.
 */
int32_t mcflow_model_set_start_f64(struct mcflow_model *model,
                                   const double *flow,
                                   const double *potential);

/**
 * Gives the next solve a basis to start from. It need not be a tree, nor feasible.
 *
 *   state [arcs]  MCFLOW_ARC_LOWER, MCFLOW_ARC_BASIC or MCFLOW_ARC_UPPER
 */
int32_t mcflow_model_set_basis(struct mcflow_model *model, const int32_t *state);

/**
 * Gives the numbers of nodes and of arcs, including closed arcs and those that pricing added.
 */
int32_t mcflow_model_get_size(const struct mcflow_model *model, int32_t *nodes, int64_t *arcs);

/**
 * Gives the data of the `count` arcs listed in `arc`. Each output has `count` entries. This is how
 * to learn which arcs pricing added.
 */
int32_t mcflow_model_get_arcs_i64(const struct mcflow_model *model,
                                  int64_t count,
                                  const int64_t *arc,
                                  int32_t *tail,
                                  int32_t *head,
                                  int64_t *lower,
                                  int64_t *upper,
                                  int64_t *cost);

/**
 * mcflow_model_get_arcs_i64 for 32-bit data.
 */
int32_t mcflow_model_get_arcs_i32(const struct mcflow_model *model,
                                  int64_t count,
                                  const int64_t *arc,
                                  int32_t *tail,
                                  int32_t *head,
                                  int32_t *lower,
                                  int32_t *upper,
                                  int32_t *cost);

/**
 * mcflow_model_get_arcs_i64 for doubles.
 */
int32_t mcflow_model_get_arcs_f64(const struct mcflow_model *model,
                                  int64_t count,
                                  const int64_t *arc,
                                  int32_t *tail,
                                  int32_t *head,
                                  double *lower,
                                  double *upper,
                                  double *cost);

/**
 * After MCFLOW_OPTIMAL, gives flow [arcs], potential [nodes] and objective [1], as mcflow_solve_i64
 * does. If one does not fit its type, pass NULL for it to get the others.
 */
int32_t mcflow_model_get_solution_i64(const struct mcflow_model *model,
                                      int64_t *flow,
                                      int64_t *potential,
                                      int64_t *objective);

/**
 * mcflow_model_get_solution_i64 for 32-bit data.
 */
int32_t mcflow_model_get_solution_i32(const struct mcflow_model *model,
                                      int32_t *flow,
                                      int64_t *potential,
                                      int64_t *objective);

/**
 * mcflow_model_get_solution_i64 for doubles.
 */
int32_t mcflow_model_get_solution_f64(const struct mcflow_model *model,
                                      double *flow,
                                      double *potential,
                                      double *objective);

/**
 * After MCFLOW_OPTIMAL, gives the amounts that the option `balance` left unrouted.
 *
 *   surplus [1]    output: the supply that stays at its sources
 *   shortfall [1]  output: the demand that is not met
 */
int32_t mcflow_model_get_unrouted_i64(const struct mcflow_model *model,
                                      int64_t *surplus,
                                      int64_t *shortfall);

/**
 * mcflow_model_get_unrouted_i64 for 32-bit data.
 */
int32_t mcflow_model_get_unrouted_i32(const struct mcflow_model *model,
                                      int64_t *surplus,
                                      int64_t *shortfall);

/**
 * mcflow_model_get_unrouted_i64 for doubles.
 */
int32_t mcflow_model_get_unrouted_f64(const struct mcflow_model *model,
                                      double *surplus,
                                      double *shortfall);

/**
 * After MCFLOW_INFEASIBLE, gives the proof: a set of nodes whose net supply lies outside what its
 * boundary arcs can carry.
 *
 *   count [1]      output: the size of the set, at most the number of nodes
 *   node [*count]  output: the nodes, in rising order. Pass NULL first to learn the size.
 */
int32_t mcflow_model_get_cut(const struct mcflow_model *model, int32_t *count, int32_t *node);

/**
 * After MCFLOW_UNBOUNDED, gives the proof: a cycle of unlimited arcs with negative cost (positive
 * under maximize=on).
 *
 *   count [1]     output: the length of the cycle, at most the number of nodes
 *   arc [*count]  output: the arcs, in the cycle's order. Pass NULL first to learn the length.
 */
int32_t mcflow_model_get_cycle(const struct mcflow_model *model, int64_t *count, int64_t *arc);

/**
 * After MCFLOW_OPTIMAL, lists the arcs whose flow is not zero.
 *
 *   count [1]      output: the length of the list, at most the number of arcs
 *   arc [*count]   output: the arcs, in rising order. Pass NULL first to learn the length.
 *   flow [*count]  output: their flows
 */
int32_t mcflow_model_get_used_flows_i64(const struct mcflow_model *model,
                                        int64_t *count,
                                        int64_t *arc,
                                        int64_t *flow);

/**
 * mcflow_model_get_used_flows_i64 for 32-bit data.
 */
int32_t mcflow_model_get_used_flows_i32(const struct mcflow_model *model,
                                        int64_t *count,
                                        int64_t *arc,
                                        int32_t *flow);

/**
 * mcflow_model_get_used_flows_i64 for doubles.
 */
int32_t mcflow_model_get_used_flows_f64(const struct mcflow_model *model,
                                        int64_t *count,
                                        int64_t *arc,
                                        double *flow);

/**
 * After MCFLOW_OPTIMAL, lists the arcs whose flow differs from that of the previous solve that was
 * MCFLOW_OPTIMAL, with their new flows. Before the first such solve all flows count as zero. The
 * arguments are those of mcflow_model_get_used_flows_i64.
 */
int32_t mcflow_model_get_changed_flows_i64(const struct mcflow_model *model,
                                           int64_t *count,
                                           int64_t *arc,
                                           int64_t *flow);

/**
 * mcflow_model_get_changed_flows_i64 for 32-bit data.
 */
int32_t mcflow_model_get_changed_flows_i32(const struct mcflow_model *model,
                                           int64_t *count,
                                           int64_t *arc,
                                           int32_t *flow);

/**
 * mcflow_model_get_changed_flows_i64 for doubles.
 */
int32_t mcflow_model_get_changed_flows_f64(const struct mcflow_model *model,
                                           int64_t *count,
                                           int64_t *arc,
                                           double *flow);

/**
 * After MCFLOW_OPTIMAL, gives reduced_cost [arcs]: cost - potential[tail] + potential[head].
 */
int32_t mcflow_model_get_reduced_costs_i64(const struct mcflow_model *model, int64_t *reduced_cost);

/**
 * mcflow_model_get_reduced_costs_i64 for 32-bit data.
 */
int32_t mcflow_model_get_reduced_costs_i32(const struct mcflow_model *model, int64_t *reduced_cost);

/**
 * mcflow_model_get_reduced_costs_i64 for doubles.
 */
int32_t mcflow_model_get_reduced_costs_f64(const struct mcflow_model *model, double *reduced_cost);

/**
 * After MCFLOW_OPTIMAL under any algorithm, gives an optimal simplex basis for the flow.
 * After algorithm=simplex, the potentials and reduced costs are that basis's own. After any
 * other algorithm, a basic arc's reduced cost under the returned potentials may not be zero.
 *
 *   state [arcs]  output: MCFLOW_ARC_LOWER, MCFLOW_ARC_BASIC or MCFLOW_ARC_UPPER
 */
int32_t mcflow_model_get_basis(const struct mcflow_model *model, int32_t *state);

/**
 * After MCFLOW_OPTIMAL, gives the range of each arc's cost in which the basis stays optimal, as
 * long as all other costs stay as they are.
 *
 *   lowest [arcs]   output: the least such cost; INT64_MIN if there is no limit
 *   highest [arcs]  output: the greatest such cost; INT64_MAX if there is no limit
 */
int32_t mcflow_model_get_cost_ranges_i64(const struct mcflow_model *model,
                                         int64_t *lowest,
                                         int64_t *highest);

/**
 * mcflow_model_get_cost_ranges_i64 for 32-bit data. An open end is INT32_MIN or INT32_MAX.
 */
int32_t mcflow_model_get_cost_ranges_i32(const struct mcflow_model *model,
                                         int32_t *lowest,
                                         int32_t *highest);

/**
 * mcflow_model_get_cost_ranges_i64 for doubles. An open end is -INFINITY or INFINITY.
 */
int32_t mcflow_model_get_cost_ranges_f64(const struct mcflow_model *model,
                                         double *lowest,
                                         double *highest);

/**
 * After a solve that gave no error, gives its statistics as name=value words, such as
 * "method=simplex time=0.0021 time-prepare=0.0003 ... pivots=412". `method` lists the methods that
 * ran, joined by '+'. `time` and each `time-PHASE` are in seconds. The rest are the methods' counts.
 *
 *   text [1]  output: a string that the model owns until it is next solved, loaded or freed
 */
int32_t mcflow_model_get_statistics(const struct mcflow_model *model,
                                    const char **text);

/**
 * Gives the one number among those statistics that has this `name`, in value [1]. A name that the
 * solve did not record is MCFLOW_ERROR_ARGUMENT.
 */
int32_t mcflow_model_get_statistic(const struct mcflow_model *model,
                                   const char *name,
                                   double *value);

/**
 * Sends the log to `log` instead of standard error, and makes verbose=on the model's default. NULL
 * undoes both.
 */
int32_t mcflow_model_set_log(struct mcflow_model *model, mcflow_log log, void *user);

/**
 * Sets the function that is told of each solve's progress, and may cancel it. NULL removes it.
 */
int32_t mcflow_model_set_progress(struct mcflow_model *model, mcflow_progress progress, void *user);

/**
 * Sets the function that generates arcs as they are needed. Every arc that it can offer is then part
 * of the problem. NULL removes it. Arcs that a solve adds stay in the model.
 */
int32_t mcflow_model_set_pricing_i64(struct mcflow_model *model,
                                     mcflow_price_i64 price,
                                     void *user);

/**
 * mcflow_model_set_pricing_i64 for 32-bit data.
 */
int32_t mcflow_model_set_pricing_i32(struct mcflow_model *model,
                                     mcflow_price_i32 price,
                                     void *user);

/**
 * mcflow_model_set_pricing_i64 for doubles.
 */
int32_t mcflow_model_set_pricing_f64(struct mcflow_model *model,
                                     mcflow_price_f64 price,
                                     void *user);

/**
 * Offers `count` arcs, with lower bounds of zero, from a pricing callback and on its thread. Call it
 * any number of times. It drops arcs that are stored already or have no negative reduced cost.
 *
 *   tail, head, cost [count]  as in mcflow_solve_i64
 *   upper [count]             NULL: all unlimited
 *
 * Returns 0, MCFLOW_STOPPED or an error. If the status is not 0, the solve will end with
 * it, so the callback should return at once.
 */
int32_t mcflow_offer_arcs_i64(struct mcflow_offers *offers,
                              int64_t count,
                              const int32_t *tail,
                              const int32_t *head,
                              const int64_t *upper,
                              const int64_t *cost);

/**
 * mcflow_offer_arcs_i64 for 32-bit data.
 */
int32_t mcflow_offer_arcs_i32(struct mcflow_offers *offers,
                              int64_t count,
                              const int32_t *tail,
                              const int32_t *head,
                              const int32_t *upper,
                              const int32_t *cost);

/**
 * mcflow_offer_arcs_i64 for doubles.
 */
int32_t mcflow_offer_arcs_f64(struct mcflow_offers *offers,
                              int64_t count,
                              const int32_t *tail,
                              const int32_t *head,
                              const double *upper,
                              const double *cost);

/**
 * Tells a pricing callback which of its arcs the model has already, open or closed. The arguments
 * and the status are those of mcflow_offer_arcs_i64.
 *
 *   is_stored [count]  output: 1 if a stored arc has these ends, bounds and cost, else 0
 */
int32_t mcflow_find_stored_i64(struct mcflow_offers *offers,
                               int64_t count,
                               const int32_t *tail,
                               const int32_t *head,
                               const int64_t *upper,
                               const int64_t *cost,
                               int8_t *is_stored);

/**
 * mcflow_find_stored_i64 for 32-bit data.
 */
int32_t mcflow_find_stored_i32(struct mcflow_offers *offers,
                               int64_t count,
                               const int32_t *tail,
                               const int32_t *head,
                               const int32_t *upper,
                               const int32_t *cost,
                               int8_t *is_stored);

/**
 * mcflow_find_stored_i64 for doubles.
 */
int32_t mcflow_find_stored_f64(struct mcflow_offers *offers,
                               int64_t count,
                               const int32_t *tail,
                               const int32_t *head,
                               const double *upper,
                               const double *cost,
                               int8_t *is_stored);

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
