!> mcflow: minimum-cost network flow, with a proof of each answer.
!>
!> Minimise the sum of cost * flow, with lower <= flow <= upper on each arc and
!> outflow - inflow = supply at each node. The potentials prove the optimum:
!> reduced cost = cost - potential(tail) + potential(head).
!>
!> Compile this file with your program, and link with -lmcflow. In every procedure:
!>   - Nodes and arcs count from 1, and their numbers are integer(int32).
!>   - Bounds, costs, supplies and flows share one kind: int32, int64 or real64. Potentials,
!>     reduced costs and objectives are int64 for both integer kinds.
!>   - Without `lower` the lower bounds are zero, and without `upper` all arcs are unlimited. To
!>     make one arc unlimited, give it huge(upper), or mcflow_infinity for real64.
!>   - `status` is 0 on success, and mcflow_last_error() explains any other value. An array of
!>     the wrong size is an error. Outputs change only on success.
!> mcflow.h gives the details of each call.
!>
!> Generated from packaging/fortran/module.f90.in and mcflow.h by `make module`.
module mcflow
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  implicit none
  private

  public :: mcflow_max_flow
  public :: mcflow_solve, mcflow_check, mcflow_last_error, mcflow_version, mcflow_options
  public :: mcflow_check_cut, mcflow_check_cycle

  integer, parameter, public :: mcflow_optimal = 0
  integer, parameter, public :: mcflow_infeasible = 1
  integer, parameter, public :: mcflow_unbounded = 2
  integer, parameter, public :: mcflow_stopped = 3
  integer, parameter, public :: mcflow_rejected = 4
  integer, parameter, public :: mcflow_error_argument = -1
  integer, parameter, public :: mcflow_error_option = -2
  integer, parameter, public :: mcflow_error_overflow = -3
  integer, parameter, public :: mcflow_error_memory = -4
  integer, parameter, public :: mcflow_error_internal = -5
  integer, parameter, public :: mcflow_arc_lower = 0
  integer, parameter, public :: mcflow_arc_basic = 1
  integer, parameter, public :: mcflow_arc_upper = 2
  real(real64), parameter, public :: mcflow_infinity = &
      transfer(int(z'7FF0000000000000', int64), 1.0_real64)

  integer(int32), parameter :: base = 1

  !> Solves a problem in one call.
  interface mcflow_solve
    module procedure solve_int32
    module procedure solve_int64
    module procedure solve_real64
  end interface

  !> Finds a maximum flow and a minimum cut.
  interface mcflow_max_flow
    module procedure max_flow_int32
    module procedure max_flow_int64
    module procedure max_flow_real64
  end interface

  !> Solve on a cost matrix, which may be any section and is never copied. Its kind may also be
  !> real32, with real64 for the rest. A cost of mcflow_infinity or an integer's huge() forbids the pair.
  public :: mcflow_assign, mcflow_transport
  interface mcflow_assign
    module procedure assign_int32
    module procedure assign_int64
    module procedure assign_real64
    module procedure assign_real32
  end interface

  interface mcflow_transport
    module procedure transport_int32
    module procedure transport_int64
    module procedure transport_real64
    module procedure transport_real32
    module procedure transport_computed
  end interface

  !> Extend it to compute a cost matrix that is never stored.
  type, abstract, public :: mcflow_costs
  contains
    procedure(fill_row), deferred :: fill
  end type

  type :: computing
    class(mcflow_costs), pointer :: costs => null()
  end type

  !> Checks a flow from any source.
  interface mcflow_check
    module procedure check_int32
    module procedure check_int64
    module procedure check_real64
  end interface

  !> Checks that a set of nodes proves a problem infeasible.
  interface mcflow_check_cut
    module procedure check_cut_int32
    module procedure check_cut_int64
    module procedure check_cut_real64
  end interface

  !> Checks that some arcs form a cycle without upper bounds, whose cost is negative (positive
  !> under maximize=on).
  interface mcflow_check_cycle
    module procedure check_cycle_int32
    module procedure check_cycle_int64
    module procedure check_cycle_real64
  end interface

  !> Splits a flow into paths and cycles.
  public :: mcflow_paths
  interface mcflow_paths
    module procedure paths_int32
    module procedure paths_int64
    module procedure paths_real64
  end interface

  !> A path or a cycle that carries int32 flow.
  type, public :: mcflow_path_int32
    integer(int32) :: amount
    logical :: is_cycle
    integer(int32), allocatable :: node(:)  !< in order; a cycle ends where it starts
    integer(int32), allocatable :: arc(:)  !< arc(i) leads from node(i) to node(i + 1)
  end type

  !> A path or a cycle that carries int64 flow.
  type, public :: mcflow_path_int64
    integer(int64) :: amount
    logical :: is_cycle
    integer(int32), allocatable :: node(:)  !< in order; a cycle ends where it starts
    integer(int32), allocatable :: arc(:)  !< arc(i) leads from node(i) to node(i + 1)
  end type

  !> A path or a cycle that carries real64 flow.
  type, public :: mcflow_path_real64
    real(real64) :: amount
    logical :: is_cycle
    integer(int32), allocatable :: node(:)  !< in order; a cycle ends where it starts
    integer(int32), allocatable :: arc(:)  !< arc(i) leads from node(i) to node(i + 1)
  end type

  !> What the models of the three kinds share. A model is a handle: `load` makes it, `free` ends
  !> it, and a copy refers to the same problem.
  type, abstract, public :: mcflow_model
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: free
    procedure :: nodes => count_nodes
    procedure :: arcs => count_arcs
    procedure :: close_arcs, reopen_arcs, set_basis
    procedure :: get_basis, get_cut, get_cycle, get_statistic, get_statistics
  end type

  !> A problem with int32 data, to edit and solve again.
  type, extends(mcflow_model), public :: mcflow_model_int32
  contains
    procedure :: load => load_int32
    procedure :: set_costs => set_costs_int32
    procedure :: set_bounds => set_bounds_int32
    procedure :: set_supplies => set_supplies_int32
    procedure :: add_nodes => add_nodes_int32
    procedure :: add_arcs => add_arcs_int32
    procedure :: set_start => set_start_int32
    procedure :: solve => solve_model_int32
    procedure :: get_arcs => get_arcs_int32
    procedure :: get_solution => get_solution_int32
    procedure :: get_used_flows => get_used_flows_int32
    procedure :: get_changed_flows => get_changed_flows_int32
    procedure :: get_reduced_costs => get_reduced_costs_int32
    procedure :: get_cost_ranges => get_cost_ranges_int32
    procedure :: get_unrouted => get_unrouted_int32
  end type

  !> A problem with int64 data, to edit and solve again.
  type, extends(mcflow_model), public :: mcflow_model_int64
  contains
    procedure :: load => load_int64
    procedure :: set_costs => set_costs_int64
    procedure :: set_bounds => set_bounds_int64
    procedure :: set_supplies => set_supplies_int64
    procedure :: add_nodes => add_nodes_int64
    procedure :: add_arcs => add_arcs_int64
    procedure :: set_start => set_start_int64
    procedure :: solve => solve_model_int64
    procedure :: get_arcs => get_arcs_int64
    procedure :: get_solution => get_solution_int64
    procedure :: get_used_flows => get_used_flows_int64
    procedure :: get_changed_flows => get_changed_flows_int64
    procedure :: get_reduced_costs => get_reduced_costs_int64
    procedure :: get_cost_ranges => get_cost_ranges_int64
    procedure :: get_unrouted => get_unrouted_int64
  end type

  !> A problem with real64 data, to edit and solve again.
  type, extends(mcflow_model), public :: mcflow_model_real64
  contains
    procedure :: load => load_real64
    procedure :: set_costs => set_costs_real64
    procedure :: set_bounds => set_bounds_real64
    procedure :: set_supplies => set_supplies_real64
    procedure :: add_nodes => add_nodes_real64
    procedure :: add_arcs => add_arcs_real64
    procedure :: set_start => set_start_real64
    procedure :: solve => solve_model_real64
    procedure :: get_arcs => get_arcs_real64
    procedure :: get_solution => get_solution_real64
    procedure :: get_used_flows => get_used_flows_real64
    procedure :: get_changed_flows => get_changed_flows_real64
    procedure :: get_reduced_costs => get_reduced_costs_real64
    procedure :: get_cost_ranges => get_cost_ranges_real64
    procedure :: get_unrouted => get_unrouted_real64
  end type

  !> Extend it to take the log of a solve.
  type, abstract, public :: mcflow_logger
  contains
    procedure(take_line), deferred :: log
  end type

  !> Extend it to follow a solve, and to cancel it.
  type, abstract, public :: mcflow_monitor
  contains
    procedure(follow), deferred :: progress
  end type

  !> What the offers of the three kinds share.
  type, abstract :: any_offers
    private
    type(c_ptr) :: handle = c_null_ptr
    !> Set by any offer that fails, so that a pricer cannot lose arcs in silence.
    logical :: ends_solve = .false.
    !> The lengths of an offer's arrays, if they differed. The solve then reports that.
    integer(int64) :: refused(5) = 0
  contains
    procedure :: cancel
  end type

  !> Extend it to supply int32 arcs that are not stored.
  type, abstract, public :: mcflow_pricer_int32
  contains
    procedure(price_int32), deferred :: price
  end type

  !> Takes a pricer's arcs. It lasts for one call of `price`.
  type, extends(any_offers), public :: mcflow_offers_int32
  contains
    procedure :: add => offer_int32
    procedure :: is_stored => is_stored_int32
  end type

  type :: pricing_int32
    class(mcflow_pricer_int32), pointer :: pricer => null()
    type(mcflow_offers_int32) :: offers
  end type

  !> Extend it to supply int64 arcs that are not stored.
  type, abstract, public :: mcflow_pricer_int64
  contains
    procedure(price_int64), deferred :: price
  end type

  !> Takes a pricer's arcs. It lasts for one call of `price`.
  type, extends(any_offers), public :: mcflow_offers_int64
  contains
    procedure :: add => offer_int64
    procedure :: is_stored => is_stored_int64
  end type

  type :: pricing_int64
    class(mcflow_pricer_int64), pointer :: pricer => null()
    type(mcflow_offers_int64) :: offers
  end type

  !> Extend it to supply real64 arcs that are not stored.
  type, abstract, public :: mcflow_pricer_real64
  contains
    procedure(price_real64), deferred :: price
  end type

  !> Takes a pricer's arcs. It lasts for one call of `price`.
  type, extends(any_offers), public :: mcflow_offers_real64
  contains
    procedure :: add => offer_real64
    procedure :: is_stored => is_stored_real64
  end type

  type :: pricing_real64
    class(mcflow_pricer_real64), pointer :: pricer => null()
    type(mcflow_offers_real64) :: offers
  end type

  !> C cannot hold the address of a polymorphic object, so it holds that of one of these.
  type :: observers
    class(mcflow_logger), pointer :: logger => null()
    class(mcflow_monitor), pointer :: monitor => null()
  end type

  abstract interface
    !> Sets cost(k) to the cost from `row` to column first_column + k - 1. Set `cancel` to stop.
    subroutine fill_row(self, row, first_column, cost, cancel)
      import
      implicit none
      class(mcflow_costs), intent(inout) :: self
      integer(int32), intent(in) :: row, first_column
      real(real64), intent(out) :: cost(:)
      logical, intent(inout) :: cancel
    end subroutine

    subroutine take_line(self, line)
      import
      implicit none
      class(mcflow_logger), intent(inout) :: self
      character(*), intent(in) :: line
    end subroutine

    !> Called about every 10 ms. Set `cancel` to stop the solve.
    subroutine follow(self, phase, seconds, cancel)
      import
      implicit none
      class(mcflow_monitor), intent(inout) :: self
      character(*), intent(in) :: phase
      real(real64), intent(in) :: seconds
      logical, intent(inout) :: cancel
    end subroutine

    !> Adds to `offers` all arcs whose reduced cost is negative, or some of those that are not stored.
    subroutine price_int32(self, potential, offers)
      import
      implicit none
      class(mcflow_pricer_int32), intent(inout) :: self
      integer(int64), intent(in) :: potential(:)
      type(mcflow_offers_int32), intent(inout) :: offers
    end subroutine

    !> Adds to `offers` all arcs whose reduced cost is negative, or some of those that are not stored.
    subroutine price_int64(self, potential, offers)
      import
      implicit none
      class(mcflow_pricer_int64), intent(inout) :: self
      integer(int64), intent(in) :: potential(:)
      type(mcflow_offers_int64), intent(inout) :: offers
    end subroutine

    !> Adds to `offers` all arcs whose reduced cost is negative, or some of those that are not stored.
    subroutine price_real64(self, potential, offers)
      import
      implicit none
      class(mcflow_pricer_real64), intent(inout) :: self
      real(real64), intent(in) :: potential(:)
      type(mcflow_offers_real64), intent(inout) :: offers
    end subroutine
  end interface

  abstract interface
    function c_fill_row(user, row, first_column, count, cost) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      integer(c_int32_t), value :: row, first_column, count
      real(c_double), intent(inout), optional :: cost(*)
      integer(c_int32_t) :: c_fill_row
    end function
    subroutine c_log(user, line) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      character(kind=c_char), intent(in), optional :: line(*)
    end subroutine
    function c_progress(user, phase, seconds) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      character(kind=c_char), intent(in), optional :: phase(*)
      real(c_double), value :: seconds
      integer(c_int32_t) :: c_progress
    end function
    function c_price_i64(user, nodes, potential, offers) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), intent(in), optional :: potential(*)
      type(c_ptr), value :: offers
      integer(c_int32_t) :: c_price_i64
    end function
    function c_price_i32(user, nodes, potential, offers) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), intent(in), optional :: potential(*)
      type(c_ptr), value :: offers
      integer(c_int32_t) :: c_price_i32
    end function
    function c_price_f64(user, nodes, potential, offers) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      integer(c_int32_t), value :: nodes
      real(c_double), intent(in), optional :: potential(*)
      type(c_ptr), value :: offers
      integer(c_int32_t) :: c_price_f64
    end function
  end interface
  interface
    pure function c_last_error() bind(c,name='mcflow_last_error')
      import
      implicit none
      type(c_ptr) :: c_last_error
    end function
    function c_solve_i64(nodes, arcs, base, tail, head, lower, upper, cost, supply, options, &
        flow, potential, objective) bind(c,name='mcflow_solve_i64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: flow(*), potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_solve_i64
    end function
    function c_solve_i32(nodes, arcs, base, tail, head, lower, upper, cost, supply, options, &
        flow, potential, objective) bind(c,name='mcflow_solve_i32')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: flow(*), potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_solve_i32
    end function
    function c_solve_f64(nodes, arcs, base, tail, head, lower, upper, cost, supply, options, &
        flow, potential, objective) bind(c,name='mcflow_solve_f64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: flow(*), potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_solve_f64
    end function
    function c_transport_f64(rows, columns, base, cost, row_step, column_step, supply, demand, &
        options, count, row, column, flow, row_potential, column_potential, objective) &
        bind(c,name='mcflow_transport_f64')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      type(*), intent(in), optional :: supply(*), demand(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: row(*), column(*), flow(*), row_potential(*), &
          column_potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_transport_f64
    end function
    function c_transport_f32(rows, columns, base, cost, row_step, column_step, supply, demand, &
        options, count, row, column, flow, row_potential, column_potential, objective) &
        bind(c,name='mcflow_transport_f32')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      type(*), intent(in), optional :: supply(*), demand(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: row(*), column(*), flow(*), row_potential(*), &
          column_potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_transport_f32
    end function
    function c_transport_i64(rows, columns, base, cost, row_step, column_step, supply, demand, &
        options, count, row, column, flow, row_potential, column_potential, objective) &
        bind(c,name='mcflow_transport_i64')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      type(*), intent(in), optional :: supply(*), demand(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: row(*), column(*), flow(*), row_potential(*), &
          column_potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_transport_i64
    end function
    function c_transport_i32(rows, columns, base, cost, row_step, column_step, supply, demand, &
        options, count, row, column, flow, row_potential, column_potential, objective) &
        bind(c,name='mcflow_transport_i32')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      type(*), intent(in), optional :: supply(*), demand(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: row(*), column(*), flow(*), row_potential(*), &
          column_potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_transport_i32
    end function
    function c_transport_callback_f64(rows, columns, base, callback, user, supply, demand, &
        options, count, row, column, flow, row_potential, column_potential, objective) &
        bind(c,name='mcflow_transport_callback_f64')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(*), intent(in), optional :: supply(*), demand(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: row(*), column(*), flow(*), row_potential(*), &
          column_potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_transport_callback_f64
    end function
    function c_assign_f64(rows, columns, base, cost, row_step, column_step, options, &
        column_of_row, row_potential, column_potential, objective) &
        bind(c,name='mcflow_assign_f64')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: column_of_row(*), row_potential(*), &
          column_potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_assign_f64
    end function
    function c_assign_f32(rows, columns, base, cost, row_step, column_step, options, &
        column_of_row, row_potential, column_potential, objective) &
        bind(c,name='mcflow_assign_f32')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: column_of_row(*), row_potential(*), &
          column_potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_assign_f32
    end function
    function c_assign_i64(rows, columns, base, cost, row_step, column_step, options, &
        column_of_row, row_potential, column_potential, objective) &
        bind(c,name='mcflow_assign_i64')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: column_of_row(*), row_potential(*), &
          column_potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_assign_i64
    end function
    function c_assign_i32(rows, columns, base, cost, row_step, column_step, options, &
        column_of_row, row_potential, column_potential, objective) &
        bind(c,name='mcflow_assign_i32')
      import
      implicit none
      integer(c_int32_t), value :: rows, columns, base
      type(*), intent(in), optional :: cost(*)
      integer(c_int64_t), value :: row_step, column_step
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: column_of_row(*), row_potential(*), &
          column_potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_assign_i32
    end function
    function c_max_flow_i64(nodes, arcs, base, tail, head, upper, source, sink, options, flow, &
        is_source_side, value) bind(c,name='mcflow_max_flow_i64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), upper(*)
      integer(c_int32_t), value :: source, sink
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: flow(*), is_source_side(*)
      integer(c_int64_t), intent(inout), optional :: value
      integer(c_int32_t) :: c_max_flow_i64
    end function
    function c_max_flow_i32(nodes, arcs, base, tail, head, upper, source, sink, options, flow, &
        is_source_side, value) bind(c,name='mcflow_max_flow_i32')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), upper(*)
      integer(c_int32_t), value :: source, sink
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: flow(*), is_source_side(*)
      integer(c_int64_t), intent(inout), optional :: value
      integer(c_int32_t) :: c_max_flow_i32
    end function
    function c_max_flow_f64(nodes, arcs, base, tail, head, upper, source, sink, options, flow, &
        is_source_side, value) bind(c,name='mcflow_max_flow_f64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), upper(*)
      integer(c_int32_t), value :: source, sink
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(inout), optional :: flow(*), is_source_side(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: c_max_flow_f64
    end function
    function c_check_i64(nodes, arcs, base, tail, head, lower, upper, cost, supply, options, &
        flow, potential, objective) bind(c,name='mcflow_check_i64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(in), optional :: flow(*), potential(*)
      integer(c_int64_t), intent(in), optional :: objective
      integer(c_int32_t) :: c_check_i64
    end function
    function c_check_i32(nodes, arcs, base, tail, head, lower, upper, cost, supply, options, &
        flow, potential, objective) bind(c,name='mcflow_check_i32')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(in), optional :: flow(*), potential(*)
      integer(c_int64_t), intent(in), optional :: objective
      integer(c_int32_t) :: c_check_i32
    end function
    function c_check_f64(nodes, arcs, base, tail, head, lower, upper, cost, supply, options, &
        flow, potential, objective) bind(c,name='mcflow_check_f64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      type(*), intent(in), optional :: flow(*), potential(*)
      real(c_double), intent(in), optional :: objective
      integer(c_int32_t) :: c_check_f64
    end function
    function c_check_cut_i64(nodes, arcs, base, tail, head, lower, upper, cost, supply, &
        options, count, node) bind(c,name='mcflow_check_cut_i64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: node(*)
      integer(c_int32_t) :: c_check_cut_i64
    end function
    function c_check_cut_i32(nodes, arcs, base, tail, head, lower, upper, cost, supply, &
        options, count, node) bind(c,name='mcflow_check_cut_i32')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: node(*)
      integer(c_int32_t) :: c_check_cut_i32
    end function
    function c_check_cut_f64(nodes, arcs, base, tail, head, lower, upper, cost, supply, &
        options, count, node) bind(c,name='mcflow_check_cut_f64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: node(*)
      integer(c_int32_t) :: c_check_cut_f64
    end function
    function c_check_cycle_i64(nodes, arcs, base, tail, head, lower, upper, cost, supply, &
        options, count, arc) bind(c,name='mcflow_check_cycle_i64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      integer(c_int32_t) :: c_check_cycle_i64
    end function
    function c_check_cycle_i32(nodes, arcs, base, tail, head, lower, upper, cost, supply, &
        options, count, arc) bind(c,name='mcflow_check_cycle_i32')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      integer(c_int32_t) :: c_check_cycle_i32
    end function
    function c_check_cycle_f64(nodes, arcs, base, tail, head, lower, upper, cost, supply, &
        options, count, arc) bind(c,name='mcflow_check_cycle_f64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      integer(c_int32_t) :: c_check_cycle_f64
    end function
    function c_paths_i64(nodes, arcs, base, tail, head, supply, flow, count, steps, amount, &
        length, arc, node) bind(c,name='mcflow_paths_i64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), supply(*), flow(*)
      integer(c_int64_t), intent(inout), optional :: count, steps
      type(*), intent(inout), optional :: amount(*), length(*), arc(*), node(*)
      integer(c_int32_t) :: c_paths_i64
    end function
    function c_paths_i32(nodes, arcs, base, tail, head, supply, flow, count, steps, amount, &
        length, arc, node) bind(c,name='mcflow_paths_i32')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), supply(*), flow(*)
      integer(c_int64_t), intent(inout), optional :: count, steps
      type(*), intent(inout), optional :: amount(*), length(*), arc(*), node(*)
      integer(c_int32_t) :: c_paths_i32
    end function
    function c_paths_f64(nodes, arcs, base, tail, head, supply, flow, count, steps, amount, &
        length, arc, node) bind(c,name='mcflow_paths_f64')
      import
      implicit none
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), supply(*), flow(*)
      integer(c_int64_t), intent(inout), optional :: count, steps
      type(*), intent(inout), optional :: amount(*), length(*), arc(*), node(*)
      integer(c_int32_t) :: c_paths_f64
    end function
    function c_model_new() bind(c,name='mcflow_model_new')
      import
      implicit none
      type(c_ptr) :: c_model_new
    end function
    subroutine c_model_free(model) bind(c,name='mcflow_model_free')
      import
      implicit none
      type(c_ptr), value :: model
    end subroutine
    function c_model_load_i64(model, nodes, arcs, base, tail, head, lower, upper, cost, &
        supply) bind(c,name='mcflow_model_load_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      integer(c_int32_t) :: c_model_load_i64
    end function
    function c_model_load_i32(model, nodes, arcs, base, tail, head, lower, upper, cost, &
        supply) bind(c,name='mcflow_model_load_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      integer(c_int32_t) :: c_model_load_i32
    end function
    function c_model_load_f64(model, nodes, arcs, base, tail, head, lower, upper, cost, &
        supply) bind(c,name='mcflow_model_load_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: nodes
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*), supply(*)
      integer(c_int32_t) :: c_model_load_f64
    end function
    function c_model_solve(model, options) bind(c,name='mcflow_model_solve')
      import
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char), intent(in), optional :: options(*)
      integer(c_int32_t) :: c_model_solve
    end function
    function c_model_set_costs_i64(model, count, arc, cost) &
        bind(c,name='mcflow_model_set_costs_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*), cost(*)
      integer(c_int32_t) :: c_model_set_costs_i64
    end function
    function c_model_set_costs_i32(model, count, arc, cost) &
        bind(c,name='mcflow_model_set_costs_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*), cost(*)
      integer(c_int32_t) :: c_model_set_costs_i32
    end function
    function c_model_set_costs_f64(model, count, arc, cost) &
        bind(c,name='mcflow_model_set_costs_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*), cost(*)
      integer(c_int32_t) :: c_model_set_costs_f64
    end function
    function c_model_set_bounds_i64(model, count, arc, lower, upper) &
        bind(c,name='mcflow_model_set_bounds_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*), lower(*), upper(*)
      integer(c_int32_t) :: c_model_set_bounds_i64
    end function
    function c_model_set_bounds_i32(model, count, arc, lower, upper) &
        bind(c,name='mcflow_model_set_bounds_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*), lower(*), upper(*)
      integer(c_int32_t) :: c_model_set_bounds_i32
    end function
    function c_model_set_bounds_f64(model, count, arc, lower, upper) &
        bind(c,name='mcflow_model_set_bounds_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*), lower(*), upper(*)
      integer(c_int32_t) :: c_model_set_bounds_f64
    end function
    function c_model_set_supplies_i64(model, count, node, supply) &
        bind(c,name='mcflow_model_set_supplies_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: node(*), supply(*)
      integer(c_int32_t) :: c_model_set_supplies_i64
    end function
    function c_model_set_supplies_i32(model, count, node, supply) &
        bind(c,name='mcflow_model_set_supplies_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: node(*), supply(*)
      integer(c_int32_t) :: c_model_set_supplies_i32
    end function
    function c_model_set_supplies_f64(model, count, node, supply) &
        bind(c,name='mcflow_model_set_supplies_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: node(*), supply(*)
      integer(c_int32_t) :: c_model_set_supplies_f64
    end function
    function c_model_add_nodes_i64(model, count, supply) &
        bind(c,name='mcflow_model_add_nodes_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: supply(*)
      integer(c_int32_t) :: c_model_add_nodes_i64
    end function
    function c_model_add_nodes_i32(model, count, supply) &
        bind(c,name='mcflow_model_add_nodes_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: supply(*)
      integer(c_int32_t) :: c_model_add_nodes_i32
    end function
    function c_model_add_nodes_f64(model, count, supply) &
        bind(c,name='mcflow_model_add_nodes_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), value :: count
      type(*), intent(in), optional :: supply(*)
      integer(c_int32_t) :: c_model_add_nodes_f64
    end function
    function c_model_add_arcs_i64(model, count, tail, head, lower, upper, cost) &
        bind(c,name='mcflow_model_add_arcs_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*)
      integer(c_int32_t) :: c_model_add_arcs_i64
    end function
    function c_model_add_arcs_i32(model, count, tail, head, lower, upper, cost) &
        bind(c,name='mcflow_model_add_arcs_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*)
      integer(c_int32_t) :: c_model_add_arcs_i32
    end function
    function c_model_add_arcs_f64(model, count, tail, head, lower, upper, cost) &
        bind(c,name='mcflow_model_add_arcs_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), lower(*), upper(*), cost(*)
      integer(c_int32_t) :: c_model_add_arcs_f64
    end function
    function c_model_close_arcs(model, count, arc) bind(c,name='mcflow_model_close_arcs')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      integer(c_int32_t) :: c_model_close_arcs
    end function
    function c_model_reopen_arcs(model, count, arc) bind(c,name='mcflow_model_reopen_arcs')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      integer(c_int32_t) :: c_model_reopen_arcs
    end function
    function c_model_set_start_i64(model, flow, potential) &
        bind(c,name='mcflow_model_set_start_i64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(in), optional :: flow(*), potential(*)
      integer(c_int32_t) :: c_model_set_start_i64
    end function
    function c_model_set_start_i32(model, flow, potential) &
        bind(c,name='mcflow_model_set_start_i32')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(in), optional :: flow(*), potential(*)
      integer(c_int32_t) :: c_model_set_start_i32
    end function
    function c_model_set_start_f64(model, flow, potential) &
        bind(c,name='mcflow_model_set_start_f64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(in), optional :: flow(*), potential(*)
      integer(c_int32_t) :: c_model_set_start_f64
    end function
    function c_model_set_basis(model, state) bind(c,name='mcflow_model_set_basis')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(in), optional :: state(*)
      integer(c_int32_t) :: c_model_set_basis
    end function
    function c_model_get_size(model, nodes, arcs) bind(c,name='mcflow_model_get_size')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), intent(inout), optional :: nodes
      integer(c_int64_t), intent(inout), optional :: arcs
      integer(c_int32_t) :: c_model_get_size
    end function
    function c_model_get_arcs_i64(model, count, arc, tail, head, lower, upper, cost) &
        bind(c,name='mcflow_model_get_arcs_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      type(*), intent(inout), optional :: tail(*), head(*), lower(*), upper(*), cost(*)
      integer(c_int32_t) :: c_model_get_arcs_i64
    end function
    function c_model_get_arcs_i32(model, count, arc, tail, head, lower, upper, cost) &
        bind(c,name='mcflow_model_get_arcs_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      type(*), intent(inout), optional :: tail(*), head(*), lower(*), upper(*), cost(*)
      integer(c_int32_t) :: c_model_get_arcs_i32
    end function
    function c_model_get_arcs_f64(model, count, arc, tail, head, lower, upper, cost) &
        bind(c,name='mcflow_model_get_arcs_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: arc(*)
      type(*), intent(inout), optional :: tail(*), head(*), lower(*), upper(*), cost(*)
      integer(c_int32_t) :: c_model_get_arcs_f64
    end function
    function c_model_get_solution_i64(model, flow, potential, objective) &
        bind(c,name='mcflow_model_get_solution_i64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: flow(*), potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_model_get_solution_i64
    end function
    function c_model_get_solution_i32(model, flow, potential, objective) &
        bind(c,name='mcflow_model_get_solution_i32')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: flow(*), potential(*)
      integer(c_int64_t), intent(inout), optional :: objective
      integer(c_int32_t) :: c_model_get_solution_i32
    end function
    function c_model_get_solution_f64(model, flow, potential, objective) &
        bind(c,name='mcflow_model_get_solution_f64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: flow(*), potential(*)
      real(c_double), intent(inout), optional :: objective
      integer(c_int32_t) :: c_model_get_solution_f64
    end function
    function c_model_get_unrouted_i64(model, surplus, shortfall) &
        bind(c,name='mcflow_model_get_unrouted_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: surplus, shortfall
      integer(c_int32_t) :: c_model_get_unrouted_i64
    end function
    function c_model_get_unrouted_i32(model, surplus, shortfall) &
        bind(c,name='mcflow_model_get_unrouted_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: surplus, shortfall
      integer(c_int32_t) :: c_model_get_unrouted_i32
    end function
    function c_model_get_unrouted_f64(model, surplus, shortfall) &
        bind(c,name='mcflow_model_get_unrouted_f64')
      import
      implicit none
      type(c_ptr), value :: model
      real(c_double), intent(inout), optional :: surplus, shortfall
      integer(c_int32_t) :: c_model_get_unrouted_f64
    end function
    function c_model_get_cut(model, count, node) bind(c,name='mcflow_model_get_cut')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int32_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: node(*)
      integer(c_int32_t) :: c_model_get_cut
    end function
    function c_model_get_cycle(model, count, arc) bind(c,name='mcflow_model_get_cycle')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*)
      integer(c_int32_t) :: c_model_get_cycle
    end function
    function c_model_get_used_flows_i64(model, count, arc, flow) &
        bind(c,name='mcflow_model_get_used_flows_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*), flow(*)
      integer(c_int32_t) :: c_model_get_used_flows_i64
    end function
    function c_model_get_used_flows_i32(model, count, arc, flow) &
        bind(c,name='mcflow_model_get_used_flows_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*), flow(*)
      integer(c_int32_t) :: c_model_get_used_flows_i32
    end function
    function c_model_get_used_flows_f64(model, count, arc, flow) &
        bind(c,name='mcflow_model_get_used_flows_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*), flow(*)
      integer(c_int32_t) :: c_model_get_used_flows_f64
    end function
    function c_model_get_changed_flows_i64(model, count, arc, flow) &
        bind(c,name='mcflow_model_get_changed_flows_i64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*), flow(*)
      integer(c_int32_t) :: c_model_get_changed_flows_i64
    end function
    function c_model_get_changed_flows_i32(model, count, arc, flow) &
        bind(c,name='mcflow_model_get_changed_flows_i32')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*), flow(*)
      integer(c_int32_t) :: c_model_get_changed_flows_i32
    end function
    function c_model_get_changed_flows_f64(model, count, arc, flow) &
        bind(c,name='mcflow_model_get_changed_flows_f64')
      import
      implicit none
      type(c_ptr), value :: model
      integer(c_int64_t), intent(inout), optional :: count
      type(*), intent(inout), optional :: arc(*), flow(*)
      integer(c_int32_t) :: c_model_get_changed_flows_f64
    end function
    function c_model_get_reduced_costs_i64(model, reduced_cost) &
        bind(c,name='mcflow_model_get_reduced_costs_i64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: reduced_cost(*)
      integer(c_int32_t) :: c_model_get_reduced_costs_i64
    end function
    function c_model_get_reduced_costs_i32(model, reduced_cost) &
        bind(c,name='mcflow_model_get_reduced_costs_i32')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: reduced_cost(*)
      integer(c_int32_t) :: c_model_get_reduced_costs_i32
    end function
    function c_model_get_reduced_costs_f64(model, reduced_cost) &
        bind(c,name='mcflow_model_get_reduced_costs_f64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: reduced_cost(*)
      integer(c_int32_t) :: c_model_get_reduced_costs_f64
    end function
    function c_model_get_basis(model, state) bind(c,name='mcflow_model_get_basis')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: state(*)
      integer(c_int32_t) :: c_model_get_basis
    end function
    function c_model_get_cost_ranges_i64(model, lowest, highest) &
        bind(c,name='mcflow_model_get_cost_ranges_i64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: lowest(*), highest(*)
      integer(c_int32_t) :: c_model_get_cost_ranges_i64
    end function
    function c_model_get_cost_ranges_i32(model, lowest, highest) &
        bind(c,name='mcflow_model_get_cost_ranges_i32')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: lowest(*), highest(*)
      integer(c_int32_t) :: c_model_get_cost_ranges_i32
    end function
    function c_model_get_cost_ranges_f64(model, lowest, highest) &
        bind(c,name='mcflow_model_get_cost_ranges_f64')
      import
      implicit none
      type(c_ptr), value :: model
      type(*), intent(inout), optional :: lowest(*), highest(*)
      integer(c_int32_t) :: c_model_get_cost_ranges_f64
    end function
    function c_model_get_statistics(model, text) bind(c,name='mcflow_model_get_statistics')
      import
      implicit none
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: text
      integer(c_int32_t) :: c_model_get_statistics
    end function
    function c_model_get_statistic(model, name, value) &
        bind(c,name='mcflow_model_get_statistic')
      import
      implicit none
      type(c_ptr), value :: model
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: c_model_get_statistic
    end function
    function c_model_set_log(model, log, user) bind(c,name='mcflow_model_set_log')
      import
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: log
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_model_set_log
    end function
    function c_model_set_progress(model, progress, user) &
        bind(c,name='mcflow_model_set_progress')
      import
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_model_set_progress
    end function
    function c_model_set_pricing_i64(model, price, user) &
        bind(c,name='mcflow_model_set_pricing_i64')
      import
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: price
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_model_set_pricing_i64
    end function
    function c_model_set_pricing_i32(model, price, user) &
        bind(c,name='mcflow_model_set_pricing_i32')
      import
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: price
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_model_set_pricing_i32
    end function
    function c_model_set_pricing_f64(model, price, user) &
        bind(c,name='mcflow_model_set_pricing_f64')
      import
      implicit none
      type(c_ptr), value :: model
      type(c_funptr), value :: price
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_model_set_pricing_f64
    end function
    function c_offer_arcs_i64(offers, count, tail, head, upper, cost) &
        bind(c,name='mcflow_offer_arcs_i64')
      import
      implicit none
      type(c_ptr), value :: offers
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), upper(*), cost(*)
      integer(c_int32_t) :: c_offer_arcs_i64
    end function
    function c_offer_arcs_i32(offers, count, tail, head, upper, cost) &
        bind(c,name='mcflow_offer_arcs_i32')
      import
      implicit none
      type(c_ptr), value :: offers
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), upper(*), cost(*)
      integer(c_int32_t) :: c_offer_arcs_i32
    end function
    function c_offer_arcs_f64(offers, count, tail, head, upper, cost) &
        bind(c,name='mcflow_offer_arcs_f64')
      import
      implicit none
      type(c_ptr), value :: offers
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), upper(*), cost(*)
      integer(c_int32_t) :: c_offer_arcs_f64
    end function
    function c_find_stored_i64(offers, count, tail, head, upper, cost, is_stored) &
        bind(c,name='mcflow_find_stored_i64')
      import
      implicit none
      type(c_ptr), value :: offers
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), upper(*), cost(*)
      type(*), intent(inout), optional :: is_stored(*)
      integer(c_int32_t) :: c_find_stored_i64
    end function
    function c_find_stored_i32(offers, count, tail, head, upper, cost, is_stored) &
        bind(c,name='mcflow_find_stored_i32')
      import
      implicit none
      type(c_ptr), value :: offers
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), upper(*), cost(*)
      type(*), intent(inout), optional :: is_stored(*)
      integer(c_int32_t) :: c_find_stored_i32
    end function
    function c_find_stored_f64(offers, count, tail, head, upper, cost, is_stored) &
        bind(c,name='mcflow_find_stored_f64')
      import
      implicit none
      type(c_ptr), value :: offers
      integer(c_int64_t), value :: count
      type(*), intent(in), optional :: tail(*), head(*), upper(*), cost(*)
      type(*), intent(inout), optional :: is_stored(*)
      integer(c_int32_t) :: c_find_stored_f64
    end function
    pure function c_version() bind(c,name='mcflow_version')
      import
      implicit none
      type(c_ptr) :: c_version
    end function
    pure function c_options() bind(c,name='mcflow_options')
      import
      implicit none
      type(c_ptr) :: c_options
    end function
  end interface

  interface
    function c_fortran_length(name, length, expected) bind(c, name='mcflow_fortran_length')
      import
      implicit none
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: length, expected
      integer(c_int32_t) :: c_fortran_length
    end function

    pure function c_strlen(text) bind(c, name='strlen')
      import
      implicit none
      type(c_ptr), value :: text
      integer(c_size_t) :: c_strlen
    end function
  end interface

contains

  ! No function here has a result of deferred length, since gfortran keeps that length in a static
  ! variable, which threads would share.

  !> Explains the last status other than 0 that this thread was given.
  function mcflow_last_error() result(text)
    character(c_strlen(c_last_error())) :: text
    call read_text(c_last_error(), text)
  end function

  !> The library's version, as major.minor.patch.
  function mcflow_version() result(text)
    character(c_strlen(c_version())) :: text
    call read_text(c_version(), text)
  end function

  !> The options, a line each. Tabs separate the name, values, default, algorithm and help.
  function mcflow_options() result(text)
    character(c_strlen(c_options())) :: text
    call read_text(c_options(), text)
  end function

  subroutine solve_int32(tail, head, cost, supply, status, lower, upper, options, &
      flow, potential, objective)
    integer(int32), intent(in) :: tail(:), head(:)  !< the ends of each arc
    integer(int32), intent(in) :: cost(:)  !< for each arc
    integer(int32), intent(in) :: supply(:)  !< for each node, so its size is their number
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)  !< for each arc
    character(*), intent(in), optional :: options  !< such as 'algorithm=simplex time-limit=5'
    integer(int32), intent(inout), optional :: flow(:)  !< for each arc
    integer(int64), intent(inout), optional :: potential(:)  !< for each node
    integer(int64), intent(inout), optional :: objective
    character(:), allocatable :: words
    call expect_arcs(lengths_int32(tail, head, lower, upper, cost), status)
    if (present(flow)) call expect('flow', length(flow), length(tail), status)
    if (present(potential)) call expect('potential', length(potential), length(supply), status)
    call write_text(options, words)
    if (status == 0) status = c_solve_i32(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, flow, potential, objective)
  end subroutine

  subroutine max_flow_int32(nodes, tail, head, upper, source, sink, status, options, &
      flow, is_source_side, value)
    integer(int32), intent(in) :: nodes  !< their number
    integer(int32), intent(in) :: tail(:), head(:)  !< the ends of each arc
    integer(int32), intent(in) :: upper(:)  !< for each arc
    integer(int32), intent(in) :: source, sink
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int32), intent(inout), optional :: flow(:)  !< for each arc
    logical, intent(inout), optional :: is_source_side(:)  !< the smallest side of a minimum cut
    integer(int64), intent(inout), optional :: value
    character(:), allocatable :: words
    integer(c_int8_t), allocatable :: side(:)
    call expect_arcs(lengths_int32(tail, head, upper=upper), status)
    if (present(flow)) call expect('flow', length(flow), length(tail), status)
    if (present(is_source_side)) then
      call expect('is_source_side', size(is_source_side, kind=int64), int(nodes, int64), status)
    end if
    if (status /= 0) return
    allocate (side(merge(nodes, 0_int32, present(is_source_side))), stat=status)
    if (status /= 0) then
      status = mcflow_error_memory
      return
    end if
    call write_text(options, words)
    if (present(is_source_side)) then
      status = c_max_flow_i32(nodes, length(tail), base, tail, head, upper, source, sink, words, &
          flow, side, value)
      if (status == 0) is_source_side = side /= 0
    else
      status = c_max_flow_i32(nodes, length(tail), base, tail, head, upper, source, sink, words, &
          flow, value=value)
    end if
  end subroutine

  !> The status is 0 if the claim holds, and mcflow_rejected if not.
  subroutine check_int32(tail, head, cost, supply, flow, status, lower, upper, options, &
      potential, objective)
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int32), intent(in) :: cost(:), supply(:), flow(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    integer(int64), intent(in), optional :: potential(:), objective
    character(:), allocatable :: words
    call expect_arcs(lengths_int32(tail, head, lower, upper, cost), status)
    call expect('flow', length(flow), length(tail), status)
    if (present(potential)) call expect('potential', length(potential), length(supply), status)
    call write_text(options, words)
    if (status == 0) status = c_check_i32(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, flow, potential, objective)
  end subroutine

  !> The paths come first, and then the cycles. With `supply`, a flow that leaks is an error.
  subroutine paths_int32(tail, head, flow, path, status, supply)
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int32), intent(in) :: flow(:)  !< for each arc
    type(mcflow_path_int32), allocatable, intent(inout) :: path(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: supply(:)  !< for each node
    integer(int32), allocatable :: amount(:)
    integer(int32), allocatable :: arcs_in(:), node(:)
    integer(int64), allocatable :: arc(:)
    integer(int32) :: nodes
    integer(int64) :: count, steps, i
    integer :: refused
    status = 0
    call expect('head', length(head), length(tail), status)
    call expect('flow', length(flow), length(tail), status)
    nodes = max(0_int32, maxval(tail), maxval(head))
    if (present(supply)) nodes = narrow(length(supply))
    if (status == 0) status = c_paths_i32(nodes, length(tail), base, tail, head, supply, flow, &
        count, steps)
    if (status /= 0) return
    allocate (amount(count), arcs_in(count), arc(steps), node(steps + count), stat=refused)
    if (refused /= 0) status = mcflow_error_memory
    if (status == 0) status = c_paths_i32(nodes, length(tail), base, tail, head, supply, flow, &
        count, steps, amount, arcs_in, arc, node)
    if (status /= 0) return
    if (allocated(path)) deallocate (path)
    allocate (path(count))
    steps = 0
    do i = 1, count
      path(i)%amount = amount(i)
      path(i)%arc = int(arc(steps + 1:steps + arcs_in(i)), int32)
      path(i)%node = node(steps + i:steps + i + arcs_in(i))
      path(i)%is_cycle = node(steps + i) == node(steps + i + arcs_in(i))
      steps = steps + arcs_in(i)
    end do
  end subroutine

  subroutine check_cut_int32(tail, head, cost, supply, node, status, lower, upper, options)
    integer(int32), intent(in) :: tail(:), head(:), node(:)
    integer(int32), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    character(:), allocatable :: words
    call expect_arcs(lengths_int32(tail, head, lower, upper, cost), status)
    call write_text(options, words)
    if (status == 0) status = c_check_cut_i32(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, narrow(length(node)), node)
  end subroutine

  subroutine check_cycle_int32(tail, head, cost, supply, arc, status, lower, upper, options)
    integer(int32), intent(in) :: tail(:), head(:), arc(:)
    integer(int32), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    character(:), allocatable :: words
    integer(int64), allocatable :: wide(:)
    call expect_arcs(lengths_int32(tail, head, lower, upper, cost), status)
    call widen(arc, wide, status)
    call write_text(options, words)
    if (status == 0) status = c_check_cycle_i32(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, length(arc), wide)
  end subroutine

  !> Copies a problem into the model, in place of any other.
  subroutine load_int32(self, tail, head, cost, supply, status, lower, upper)
    class(mcflow_model_int32), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int32), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)
    call expect_arcs(lengths_int32(tail, head, lower, upper, cost), status)
    if (status == 0 .and. .not. c_associated(self%handle)) then
      self%handle = c_model_new()
      if (.not. c_associated(self%handle)) status = mcflow_error_memory
    end if
    if (status == 0) status = c_model_load_i32(self%handle, narrow(length(supply)), &
        length(tail), base, tail, head, lower, upper, cost, supply)
  end subroutine

  !> Gives arc(i) the cost cost(i).
  subroutine set_costs_int32(self, arc, cost, status)
    class(mcflow_model_int32), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer(int32), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: wide(:)
    status = 0
    call expect('cost', length(cost), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_set_costs_i32(self%handle, length(arc), wide, cost)
  end subroutine

  !> Gives arc(i) the bounds lower(i) and upper(i). A bound that is absent stays as it is.
  subroutine set_bounds_int32(self, arc, status, lower, upper)
    class(mcflow_model_int32), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)
    integer(int64), allocatable :: wide(:)
    status = 0
    if (present(lower)) call expect('lower', length(lower), length(arc), status)
    if (present(upper)) call expect('upper', length(upper), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_set_bounds_i32(self%handle, length(arc), wide, lower, upper)
  end subroutine

  !> Gives node(i) the supply supply(i).
  subroutine set_supplies_int32(self, node, supply, status)
    class(mcflow_model_int32), intent(inout) :: self
    integer(int32), intent(in) :: node(:)
    integer(int32), intent(in) :: supply(:)
    integer, intent(out) :: status
    status = 0
    call expect('supply', length(supply), length(node), status)
    if (status == 0) status = c_model_set_supplies_i32(self%handle, narrow(length(node)), &
        node, supply)
  end subroutine

  !> Appends a node for each supply.
  subroutine add_nodes_int32(self, supply, status)
    class(mcflow_model_int32), intent(inout) :: self
    integer(int32), intent(in) :: supply(:)
    integer, intent(out) :: status
    status = c_model_add_nodes_i32(self%handle, narrow(length(supply)), supply)
  end subroutine

  !> Appends arcs.
  subroutine add_arcs_int32(self, tail, head, cost, status, lower, upper)
    class(mcflow_model_int32), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int32), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: lower(:), upper(:)
    call expect_arcs(lengths_int32(tail, head, lower, upper, cost), status)
    if (status == 0) status = c_model_add_arcs_i32(self%handle, length(tail), tail, head, &
        lower, upper, cost)
  end subroutine

  !> Sets where the next solve starts. With neither array it starts cold.
  subroutine set_start_int32(self, status, flow, potential)
    class(mcflow_model_int32), intent(inout) :: self
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: flow(:)
    integer(int64), intent(in), optional :: potential(:)
    status = 0
    if (present(flow)) call expect_each_arc(self, 'flow', length(flow), status)
    if (present(potential)) call expect_each_node(self, 'potential', length(potential), status)
    if (status == 0) status = c_model_set_start_i32(self%handle, flow, potential)
  end subroutine

  !> Solves from the last solution. The callbacks serve this solve alone.
  recursive subroutine solve_model_int32(self, status, options, pricer, logger, monitor)
    class(mcflow_model_int32), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    class(mcflow_pricer_int32), intent(inout), target, optional :: pricer
    class(mcflow_logger), intent(inout), target, optional :: logger
    class(mcflow_monitor), intent(inout), target, optional :: monitor
    type(pricing_int32), target :: pricing
    procedure(c_price_i32), pointer :: relay
    type(c_funptr) :: callback
    callback = c_null_funptr
    if (present(pricer)) then
      pricing%pricer => pricer
      relay => relay_price_int32
      callback = c_funloc(relay)
    end if
    status = c_model_set_pricing_i32(self%handle, callback, c_loc(pricing))
    if (status == 0) call solve_observed(self, status, options, logger, monitor)
    if (any(pricing%offers%refused /= 0)) call expect_arcs(pricing%offers%refused, status)
  end subroutine

  recursive function relay_price_int32(user, nodes, potential, offers) result(ends) &
      bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int32_t), value :: nodes
    integer(c_int64_t), intent(in), optional :: potential(*)
    type(c_ptr), value :: offers
    integer(c_int32_t) :: ends
    type(pricing_int32), pointer :: pricing
    call c_f_pointer(user, pricing)
    pricing%offers%handle = offers
    if (nodes > 0) call pricing%pricer%price(potential(:nodes), pricing%offers)
    ends = merge(1_c_int32_t, 0_c_int32_t, pricing%offers%ends_solve)
  end function

  !> Offers arcs, whose lower bounds are zero. After any status but 0 the solve ends, so return.
  subroutine offer_int32(self, tail, head, cost, status, upper)
    class(mcflow_offers_int32), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int32), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int32), intent(in), optional :: upper(:)
    call expect_arcs(lengths_int32(tail, head, upper=upper, cost=cost), status)
    if (status /= 0) self%refused = lengths_int32(tail, head, upper=upper, cost=cost)
    if (status == 0) status = c_offer_arcs_i32(self%handle, length(tail), tail, head, upper, cost)
    if (status /= 0) self%ends_solve = .true.
  end subroutine

  !> Whether the model has an arc, open or closed, with these ends, this bound and this cost.
  logical function is_stored_int32(self, tail, head, cost, upper)
    class(mcflow_offers_int32), intent(in) :: self
    integer(int32), intent(in) :: tail, head
    integer(int32), intent(in) :: cost
    integer(int32), intent(in), optional :: upper
    integer(c_int8_t) :: found(1)
    integer(int32) :: status
    found = 0
    if (present(upper)) then
      status = c_find_stored_i32(self%handle, 1_int64, [tail], [head], [upper], [cost], found)
    else
      status = c_find_stored_i32(self%handle, 1_int64, [tail], [head], cost=[cost], is_stored=found)
    end if
    is_stored_int32 = status == 0 .and. found(1) /= 0
  end function

  !> The data of each arc(i), which may be one that a pricer added.
  subroutine get_arcs_int32(self, arc, status, tail, head, cost, lower, upper)
    class(mcflow_model_int32), intent(in) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int32), intent(inout), optional :: tail(:), head(:)
    integer(int32), intent(inout), optional :: cost(:), lower(:), upper(:)
    integer(int64), allocatable :: wide(:)
    call expect_arcs(lengths_int32(arc, head, lower, upper, cost), status)
    if (present(tail)) call expect('tail', length(tail), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_get_arcs_i32(self%handle, length(arc), wide, &
        tail, head, lower, upper, cost)
  end subroutine

  !> The optimum. It is an error if the model has changed since, or has none.
  subroutine get_solution_int32(self, status, flow, potential, objective)
    class(mcflow_model_int32), intent(in) :: self
    integer, intent(out) :: status
    integer(int32), intent(inout), optional :: flow(:)
    integer(int64), intent(inout), optional :: potential(:), objective
    status = 0
    if (present(flow)) call expect_each_arc(self, 'flow', length(flow), status)
    if (present(potential)) call expect_each_node(self, 'potential', length(potential), status)
    if (status == 0) status = c_model_get_solution_i32(self%handle, flow, potential, objective)
  end subroutine

  !> The arcs whose flow is not zero, and their flows.
  subroutine get_used_flows_int32(self, arc, flow, status)
    class(mcflow_model_int32), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    integer(int32), allocatable, intent(inout) :: flow(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    integer(int32), allocatable :: amounts(:)
    integer(int64) :: count
    status = c_model_get_used_flows_i32(self%handle, count)
    if (status /= 0) return
    allocate (members(count), amounts(count))
    status = c_model_get_used_flows_i32(self%handle, count, members, amounts)
    if (status /= 0) return
    arc = int(members, int32)
    call move_alloc(amounts, flow)
  end subroutine

  !> The arcs whose flow differs from the previous optimum, and their new flows.
  subroutine get_changed_flows_int32(self, arc, flow, status)
    class(mcflow_model_int32), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    integer(int32), allocatable, intent(inout) :: flow(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    integer(int32), allocatable :: amounts(:)
    integer(int64) :: count
    status = c_model_get_changed_flows_i32(self%handle, count)
    if (status /= 0) return
    allocate (members(count), amounts(count))
    status = c_model_get_changed_flows_i32(self%handle, count, members, amounts)
    if (status /= 0) return
    arc = int(members, int32)
    call move_alloc(amounts, flow)
  end subroutine

  !> The reduced cost of each arc.
  subroutine get_reduced_costs_int32(self, reduced_cost, status)
    class(mcflow_model_int32), intent(in) :: self
    integer(int64), intent(inout) :: reduced_cost(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'reduced_cost', length(reduced_cost), status)
    if (status == 0) status = c_model_get_reduced_costs_i32(self%handle, reduced_cost)
  end subroutine

  !> For each arc, the costs between which the basis stays optimal.
  subroutine get_cost_ranges_int32(self, lowest, highest, status)
    class(mcflow_model_int32), intent(in) :: self
    integer(int32), intent(inout) :: lowest(:), highest(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'lowest', length(lowest), status)
    call expect_each_arc(self, 'highest', length(highest), status)
    if (status == 0) status = c_model_get_cost_ranges_i32(self%handle, lowest, highest)
  end subroutine

  !> What the `balance` option left at the sources, and left wanting at the sinks.
  subroutine get_unrouted_int32(self, surplus, shortfall, status)
    class(mcflow_model_int32), intent(in) :: self
    integer(int64), intent(inout) :: surplus, shortfall
    integer, intent(out) :: status
    status = c_model_get_unrouted_i32(self%handle, surplus, shortfall)
  end subroutine

  subroutine solve_int64(tail, head, cost, supply, status, lower, upper, options, &
      flow, potential, objective)
    integer(int32), intent(in) :: tail(:), head(:)  !< the ends of each arc
    integer(int64), intent(in) :: cost(:)  !< for each arc
    integer(int64), intent(in) :: supply(:)  !< for each node, so its size is their number
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)  !< for each arc
    character(*), intent(in), optional :: options  !< such as 'algorithm=simplex time-limit=5'
    integer(int64), intent(inout), optional :: flow(:)  !< for each arc
    integer(int64), intent(inout), optional :: potential(:)  !< for each node
    integer(int64), intent(inout), optional :: objective
    character(:), allocatable :: words
    call expect_arcs(lengths_int64(tail, head, lower, upper, cost), status)
    if (present(flow)) call expect('flow', length(flow), length(tail), status)
    if (present(potential)) call expect('potential', length(potential), length(supply), status)
    call write_text(options, words)
    if (status == 0) status = c_solve_i64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, flow, potential, objective)
  end subroutine

  subroutine max_flow_int64(nodes, tail, head, upper, source, sink, status, options, &
      flow, is_source_side, value)
    integer(int32), intent(in) :: nodes  !< their number
    integer(int32), intent(in) :: tail(:), head(:)  !< the ends of each arc
    integer(int64), intent(in) :: upper(:)  !< for each arc
    integer(int32), intent(in) :: source, sink
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int64), intent(inout), optional :: flow(:)  !< for each arc
    logical, intent(inout), optional :: is_source_side(:)  !< the smallest side of a minimum cut
    integer(int64), intent(inout), optional :: value
    character(:), allocatable :: words
    integer(c_int8_t), allocatable :: side(:)
    call expect_arcs(lengths_int64(tail, head, upper=upper), status)
    if (present(flow)) call expect('flow', length(flow), length(tail), status)
    if (present(is_source_side)) then
      call expect('is_source_side', size(is_source_side, kind=int64), int(nodes, int64), status)
    end if
    if (status /= 0) return
    allocate (side(merge(nodes, 0_int32, present(is_source_side))), stat=status)
    if (status /= 0) then
      status = mcflow_error_memory
      return
    end if
    call write_text(options, words)
    if (present(is_source_side)) then
      status = c_max_flow_i64(nodes, length(tail), base, tail, head, upper, source, sink, words, &
          flow, side, value)
      if (status == 0) is_source_side = side /= 0
    else
      status = c_max_flow_i64(nodes, length(tail), base, tail, head, upper, source, sink, words, &
          flow, value=value)
    end if
  end subroutine

  !> The status is 0 if the claim holds, and mcflow_rejected if not.
  subroutine check_int64(tail, head, cost, supply, flow, status, lower, upper, options, &
      potential, objective)
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int64), intent(in) :: cost(:), supply(:), flow(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    integer(int64), intent(in), optional :: potential(:), objective
    character(:), allocatable :: words
    call expect_arcs(lengths_int64(tail, head, lower, upper, cost), status)
    call expect('flow', length(flow), length(tail), status)
    if (present(potential)) call expect('potential', length(potential), length(supply), status)
    call write_text(options, words)
    if (status == 0) status = c_check_i64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, flow, potential, objective)
  end subroutine

  !> The paths come first, and then the cycles. With `supply`, a flow that leaks is an error.
  subroutine paths_int64(tail, head, flow, path, status, supply)
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int64), intent(in) :: flow(:)  !< for each arc
    type(mcflow_path_int64), allocatable, intent(inout) :: path(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: supply(:)  !< for each node
    integer(int64), allocatable :: amount(:)
    integer(int32), allocatable :: arcs_in(:), node(:)
    integer(int64), allocatable :: arc(:)
    integer(int32) :: nodes
    integer(int64) :: count, steps, i
    integer :: refused
    status = 0
    call expect('head', length(head), length(tail), status)
    call expect('flow', length(flow), length(tail), status)
    nodes = max(0_int32, maxval(tail), maxval(head))
    if (present(supply)) nodes = narrow(length(supply))
    if (status == 0) status = c_paths_i64(nodes, length(tail), base, tail, head, supply, flow, &
        count, steps)
    if (status /= 0) return
    allocate (amount(count), arcs_in(count), arc(steps), node(steps + count), stat=refused)
    if (refused /= 0) status = mcflow_error_memory
    if (status == 0) status = c_paths_i64(nodes, length(tail), base, tail, head, supply, flow, &
        count, steps, amount, arcs_in, arc, node)
    if (status /= 0) return
    if (allocated(path)) deallocate (path)
    allocate (path(count))
    steps = 0
    do i = 1, count
      path(i)%amount = amount(i)
      path(i)%arc = int(arc(steps + 1:steps + arcs_in(i)), int32)
      path(i)%node = node(steps + i:steps + i + arcs_in(i))
      path(i)%is_cycle = node(steps + i) == node(steps + i + arcs_in(i))
      steps = steps + arcs_in(i)
    end do
  end subroutine

  subroutine check_cut_int64(tail, head, cost, supply, node, status, lower, upper, options)
    integer(int32), intent(in) :: tail(:), head(:), node(:)
    integer(int64), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    character(:), allocatable :: words
    call expect_arcs(lengths_int64(tail, head, lower, upper, cost), status)
    call write_text(options, words)
    if (status == 0) status = c_check_cut_i64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, narrow(length(node)), node)
  end subroutine

  subroutine check_cycle_int64(tail, head, cost, supply, arc, status, lower, upper, options)
    integer(int32), intent(in) :: tail(:), head(:), arc(:)
    integer(int64), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    character(:), allocatable :: words
    integer(int64), allocatable :: wide(:)
    call expect_arcs(lengths_int64(tail, head, lower, upper, cost), status)
    call widen(arc, wide, status)
    call write_text(options, words)
    if (status == 0) status = c_check_cycle_i64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, length(arc), wide)
  end subroutine

  !> Copies a problem into the model, in place of any other.
  subroutine load_int64(self, tail, head, cost, supply, status, lower, upper)
    class(mcflow_model_int64), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int64), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)
    call expect_arcs(lengths_int64(tail, head, lower, upper, cost), status)
    if (status == 0 .and. .not. c_associated(self%handle)) then
      self%handle = c_model_new()
      if (.not. c_associated(self%handle)) status = mcflow_error_memory
    end if
    if (status == 0) status = c_model_load_i64(self%handle, narrow(length(supply)), &
        length(tail), base, tail, head, lower, upper, cost, supply)
  end subroutine

  !> Gives arc(i) the cost cost(i).
  subroutine set_costs_int64(self, arc, cost, status)
    class(mcflow_model_int64), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer(int64), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: wide(:)
    status = 0
    call expect('cost', length(cost), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_set_costs_i64(self%handle, length(arc), wide, cost)
  end subroutine

  !> Gives arc(i) the bounds lower(i) and upper(i). A bound that is absent stays as it is.
  subroutine set_bounds_int64(self, arc, status, lower, upper)
    class(mcflow_model_int64), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)
    integer(int64), allocatable :: wide(:)
    status = 0
    if (present(lower)) call expect('lower', length(lower), length(arc), status)
    if (present(upper)) call expect('upper', length(upper), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_set_bounds_i64(self%handle, length(arc), wide, lower, upper)
  end subroutine

  !> Gives node(i) the supply supply(i).
  subroutine set_supplies_int64(self, node, supply, status)
    class(mcflow_model_int64), intent(inout) :: self
    integer(int32), intent(in) :: node(:)
    integer(int64), intent(in) :: supply(:)
    integer, intent(out) :: status
    status = 0
    call expect('supply', length(supply), length(node), status)
    if (status == 0) status = c_model_set_supplies_i64(self%handle, narrow(length(node)), &
        node, supply)
  end subroutine

  !> Appends a node for each supply.
  subroutine add_nodes_int64(self, supply, status)
    class(mcflow_model_int64), intent(inout) :: self
    integer(int64), intent(in) :: supply(:)
    integer, intent(out) :: status
    status = c_model_add_nodes_i64(self%handle, narrow(length(supply)), supply)
  end subroutine

  !> Appends arcs.
  subroutine add_arcs_int64(self, tail, head, cost, status, lower, upper)
    class(mcflow_model_int64), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int64), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: lower(:), upper(:)
    call expect_arcs(lengths_int64(tail, head, lower, upper, cost), status)
    if (status == 0) status = c_model_add_arcs_i64(self%handle, length(tail), tail, head, &
        lower, upper, cost)
  end subroutine

  !> Sets where the next solve starts. With neither array it starts cold.
  subroutine set_start_int64(self, status, flow, potential)
    class(mcflow_model_int64), intent(inout) :: self
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: flow(:)
    integer(int64), intent(in), optional :: potential(:)
    status = 0
    if (present(flow)) call expect_each_arc(self, 'flow', length(flow), status)
    if (present(potential)) call expect_each_node(self, 'potential', length(potential), status)
    if (status == 0) status = c_model_set_start_i64(self%handle, flow, potential)
  end subroutine

  !> Solves from the last solution. The callbacks serve this solve alone.
  recursive subroutine solve_model_int64(self, status, options, pricer, logger, monitor)
    class(mcflow_model_int64), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    class(mcflow_pricer_int64), intent(inout), target, optional :: pricer
    class(mcflow_logger), intent(inout), target, optional :: logger
    class(mcflow_monitor), intent(inout), target, optional :: monitor
    type(pricing_int64), target :: pricing
    procedure(c_price_i64), pointer :: relay
    type(c_funptr) :: callback
    callback = c_null_funptr
    if (present(pricer)) then
      pricing%pricer => pricer
      relay => relay_price_int64
      callback = c_funloc(relay)
    end if
    status = c_model_set_pricing_i64(self%handle, callback, c_loc(pricing))
    if (status == 0) call solve_observed(self, status, options, logger, monitor)
    if (any(pricing%offers%refused /= 0)) call expect_arcs(pricing%offers%refused, status)
  end subroutine

  recursive function relay_price_int64(user, nodes, potential, offers) result(ends) &
      bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int32_t), value :: nodes
    integer(c_int64_t), intent(in), optional :: potential(*)
    type(c_ptr), value :: offers
    integer(c_int32_t) :: ends
    type(pricing_int64), pointer :: pricing
    call c_f_pointer(user, pricing)
    pricing%offers%handle = offers
    if (nodes > 0) call pricing%pricer%price(potential(:nodes), pricing%offers)
    ends = merge(1_c_int32_t, 0_c_int32_t, pricing%offers%ends_solve)
  end function

  !> Offers arcs, whose lower bounds are zero. After any status but 0 the solve ends, so return.
  subroutine offer_int64(self, tail, head, cost, status, upper)
    class(mcflow_offers_int64), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    integer(int64), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int64), intent(in), optional :: upper(:)
    call expect_arcs(lengths_int64(tail, head, upper=upper, cost=cost), status)
    if (status /= 0) self%refused = lengths_int64(tail, head, upper=upper, cost=cost)
    if (status == 0) status = c_offer_arcs_i64(self%handle, length(tail), tail, head, upper, cost)
    if (status /= 0) self%ends_solve = .true.
  end subroutine

  !> Whether the model has an arc, open or closed, with these ends, this bound and this cost.
  logical function is_stored_int64(self, tail, head, cost, upper)
    class(mcflow_offers_int64), intent(in) :: self
    integer(int32), intent(in) :: tail, head
    integer(int64), intent(in) :: cost
    integer(int64), intent(in), optional :: upper
    integer(c_int8_t) :: found(1)
    integer(int32) :: status
    found = 0
    if (present(upper)) then
      status = c_find_stored_i64(self%handle, 1_int64, [tail], [head], [upper], [cost], found)
    else
      status = c_find_stored_i64(self%handle, 1_int64, [tail], [head], cost=[cost], is_stored=found)
    end if
    is_stored_int64 = status == 0 .and. found(1) /= 0
  end function

  !> The data of each arc(i), which may be one that a pricer added.
  subroutine get_arcs_int64(self, arc, status, tail, head, cost, lower, upper)
    class(mcflow_model_int64), intent(in) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int32), intent(inout), optional :: tail(:), head(:)
    integer(int64), intent(inout), optional :: cost(:), lower(:), upper(:)
    integer(int64), allocatable :: wide(:)
    call expect_arcs(lengths_int64(arc, head, lower, upper, cost), status)
    if (present(tail)) call expect('tail', length(tail), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_get_arcs_i64(self%handle, length(arc), wide, &
        tail, head, lower, upper, cost)
  end subroutine

  !> The optimum. It is an error if the model has changed since, or has none.
  subroutine get_solution_int64(self, status, flow, potential, objective)
    class(mcflow_model_int64), intent(in) :: self
    integer, intent(out) :: status
    integer(int64), intent(inout), optional :: flow(:)
    integer(int64), intent(inout), optional :: potential(:), objective
    status = 0
    if (present(flow)) call expect_each_arc(self, 'flow', length(flow), status)
    if (present(potential)) call expect_each_node(self, 'potential', length(potential), status)
    if (status == 0) status = c_model_get_solution_i64(self%handle, flow, potential, objective)
  end subroutine

  !> The arcs whose flow is not zero, and their flows.
  subroutine get_used_flows_int64(self, arc, flow, status)
    class(mcflow_model_int64), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    integer(int64), allocatable, intent(inout) :: flow(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    integer(int64), allocatable :: amounts(:)
    integer(int64) :: count
    status = c_model_get_used_flows_i64(self%handle, count)
    if (status /= 0) return
    allocate (members(count), amounts(count))
    status = c_model_get_used_flows_i64(self%handle, count, members, amounts)
    if (status /= 0) return
    arc = int(members, int32)
    call move_alloc(amounts, flow)
  end subroutine

  !> The arcs whose flow differs from the previous optimum, and their new flows.
  subroutine get_changed_flows_int64(self, arc, flow, status)
    class(mcflow_model_int64), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    integer(int64), allocatable, intent(inout) :: flow(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    integer(int64), allocatable :: amounts(:)
    integer(int64) :: count
    status = c_model_get_changed_flows_i64(self%handle, count)
    if (status /= 0) return
    allocate (members(count), amounts(count))
    status = c_model_get_changed_flows_i64(self%handle, count, members, amounts)
    if (status /= 0) return
    arc = int(members, int32)
    call move_alloc(amounts, flow)
  end subroutine

  !> The reduced cost of each arc.
  subroutine get_reduced_costs_int64(self, reduced_cost, status)
    class(mcflow_model_int64), intent(in) :: self
    integer(int64), intent(inout) :: reduced_cost(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'reduced_cost', length(reduced_cost), status)
    if (status == 0) status = c_model_get_reduced_costs_i64(self%handle, reduced_cost)
  end subroutine

  !> For each arc, the costs between which the basis stays optimal.
  subroutine get_cost_ranges_int64(self, lowest, highest, status)
    class(mcflow_model_int64), intent(in) :: self
    integer(int64), intent(inout) :: lowest(:), highest(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'lowest', length(lowest), status)
    call expect_each_arc(self, 'highest', length(highest), status)
    if (status == 0) status = c_model_get_cost_ranges_i64(self%handle, lowest, highest)
  end subroutine

  !> What the `balance` option left at the sources, and left wanting at the sinks.
  subroutine get_unrouted_int64(self, surplus, shortfall, status)
    class(mcflow_model_int64), intent(in) :: self
    integer(int64), intent(inout) :: surplus, shortfall
    integer, intent(out) :: status
    status = c_model_get_unrouted_i64(self%handle, surplus, shortfall)
  end subroutine

  subroutine solve_real64(tail, head, cost, supply, status, lower, upper, options, &
      flow, potential, objective)
    integer(int32), intent(in) :: tail(:), head(:)  !< the ends of each arc
    real(real64), intent(in) :: cost(:)  !< for each arc
    real(real64), intent(in) :: supply(:)  !< for each node, so its size is their number
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)  !< for each arc
    character(*), intent(in), optional :: options  !< such as 'algorithm=simplex time-limit=5'
    real(real64), intent(inout), optional :: flow(:)  !< for each arc
    real(real64), intent(inout), optional :: potential(:)  !< for each node
    real(real64), intent(inout), optional :: objective
    character(:), allocatable :: words
    call expect_arcs(lengths_real64(tail, head, lower, upper, cost), status)
    if (present(flow)) call expect('flow', length(flow), length(tail), status)
    if (present(potential)) call expect('potential', length(potential), length(supply), status)
    call write_text(options, words)
    if (status == 0) status = c_solve_f64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, flow, potential, objective)
  end subroutine

  subroutine max_flow_real64(nodes, tail, head, upper, source, sink, status, options, &
      flow, is_source_side, value)
    integer(int32), intent(in) :: nodes  !< their number
    integer(int32), intent(in) :: tail(:), head(:)  !< the ends of each arc
    real(real64), intent(in) :: upper(:)  !< for each arc
    integer(int32), intent(in) :: source, sink
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    real(real64), intent(inout), optional :: flow(:)  !< for each arc
    logical, intent(inout), optional :: is_source_side(:)  !< the smallest side of a minimum cut
    real(real64), intent(inout), optional :: value
    character(:), allocatable :: words
    integer(c_int8_t), allocatable :: side(:)
    call expect_arcs(lengths_real64(tail, head, upper=upper), status)
    if (present(flow)) call expect('flow', length(flow), length(tail), status)
    if (present(is_source_side)) then
      call expect('is_source_side', size(is_source_side, kind=int64), int(nodes, int64), status)
    end if
    if (status /= 0) return
    allocate (side(merge(nodes, 0_int32, present(is_source_side))), stat=status)
    if (status /= 0) then
      status = mcflow_error_memory
      return
    end if
    call write_text(options, words)
    if (present(is_source_side)) then
      status = c_max_flow_f64(nodes, length(tail), base, tail, head, upper, source, sink, words, &
          flow, side, value)
      if (status == 0) is_source_side = side /= 0
    else
      status = c_max_flow_f64(nodes, length(tail), base, tail, head, upper, source, sink, words, &
          flow, value=value)
    end if
  end subroutine

  !> The status is 0 if the claim holds, and mcflow_rejected if not.
  subroutine check_real64(tail, head, cost, supply, flow, status, lower, upper, options, &
      potential, objective)
    integer(int32), intent(in) :: tail(:), head(:)
    real(real64), intent(in) :: cost(:), supply(:), flow(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    real(real64), intent(in), optional :: potential(:), objective
    character(:), allocatable :: words
    call expect_arcs(lengths_real64(tail, head, lower, upper, cost), status)
    call expect('flow', length(flow), length(tail), status)
    if (present(potential)) call expect('potential', length(potential), length(supply), status)
    call write_text(options, words)
    if (status == 0) status = c_check_f64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, flow, potential, objective)
  end subroutine

  !> The paths come first, and then the cycles. With `supply`, a flow that leaks is an error.
  subroutine paths_real64(tail, head, flow, path, status, supply)
    integer(int32), intent(in) :: tail(:), head(:)
    real(real64), intent(in) :: flow(:)  !< for each arc
    type(mcflow_path_real64), allocatable, intent(inout) :: path(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: supply(:)  !< for each node
    real(real64), allocatable :: amount(:)
    integer(int32), allocatable :: arcs_in(:), node(:)
    integer(int64), allocatable :: arc(:)
    integer(int32) :: nodes
    integer(int64) :: count, steps, i
    integer :: refused
    status = 0
    call expect('head', length(head), length(tail), status)
    call expect('flow', length(flow), length(tail), status)
    nodes = max(0_int32, maxval(tail), maxval(head))
    if (present(supply)) nodes = narrow(length(supply))
    if (status == 0) status = c_paths_f64(nodes, length(tail), base, tail, head, supply, flow, &
        count, steps)
    if (status /= 0) return
    allocate (amount(count), arcs_in(count), arc(steps), node(steps + count), stat=refused)
    if (refused /= 0) status = mcflow_error_memory
    if (status == 0) status = c_paths_f64(nodes, length(tail), base, tail, head, supply, flow, &
        count, steps, amount, arcs_in, arc, node)
    if (status /= 0) return
    if (allocated(path)) deallocate (path)
    allocate (path(count))
    steps = 0
    do i = 1, count
      path(i)%amount = amount(i)
      path(i)%arc = int(arc(steps + 1:steps + arcs_in(i)), int32)
      path(i)%node = node(steps + i:steps + i + arcs_in(i))
      path(i)%is_cycle = node(steps + i) == node(steps + i + arcs_in(i))
      steps = steps + arcs_in(i)
    end do
  end subroutine

  subroutine check_cut_real64(tail, head, cost, supply, node, status, lower, upper, options)
    integer(int32), intent(in) :: tail(:), head(:), node(:)
    real(real64), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    character(:), allocatable :: words
    call expect_arcs(lengths_real64(tail, head, lower, upper, cost), status)
    call write_text(options, words)
    if (status == 0) status = c_check_cut_f64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, narrow(length(node)), node)
  end subroutine

  subroutine check_cycle_real64(tail, head, cost, supply, arc, status, lower, upper, options)
    integer(int32), intent(in) :: tail(:), head(:), arc(:)
    real(real64), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)
    character(*), intent(in), optional :: options
    character(:), allocatable :: words
    integer(int64), allocatable :: wide(:)
    call expect_arcs(lengths_real64(tail, head, lower, upper, cost), status)
    call widen(arc, wide, status)
    call write_text(options, words)
    if (status == 0) status = c_check_cycle_f64(narrow(length(supply)), length(tail), base, &
        tail, head, lower, upper, cost, supply, words, length(arc), wide)
  end subroutine

  !> Copies a problem into the model, in place of any other.
  subroutine load_real64(self, tail, head, cost, supply, status, lower, upper)
    class(mcflow_model_real64), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    real(real64), intent(in) :: cost(:), supply(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)
    call expect_arcs(lengths_real64(tail, head, lower, upper, cost), status)
    if (status == 0 .and. .not. c_associated(self%handle)) then
      self%handle = c_model_new()
      if (.not. c_associated(self%handle)) status = mcflow_error_memory
    end if
    if (status == 0) status = c_model_load_f64(self%handle, narrow(length(supply)), &
        length(tail), base, tail, head, lower, upper, cost, supply)
  end subroutine

  !> Gives arc(i) the cost cost(i).
  subroutine set_costs_real64(self, arc, cost, status)
    class(mcflow_model_real64), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    real(real64), intent(in) :: cost(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: wide(:)
    status = 0
    call expect('cost', length(cost), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_set_costs_f64(self%handle, length(arc), wide, cost)
  end subroutine

  !> Gives arc(i) the bounds lower(i) and upper(i). A bound that is absent stays as it is.
  subroutine set_bounds_real64(self, arc, status, lower, upper)
    class(mcflow_model_real64), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)
    integer(int64), allocatable :: wide(:)
    status = 0
    if (present(lower)) call expect('lower', length(lower), length(arc), status)
    if (present(upper)) call expect('upper', length(upper), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_set_bounds_f64(self%handle, length(arc), wide, lower, upper)
  end subroutine

  !> Gives node(i) the supply supply(i).
  subroutine set_supplies_real64(self, node, supply, status)
    class(mcflow_model_real64), intent(inout) :: self
    integer(int32), intent(in) :: node(:)
    real(real64), intent(in) :: supply(:)
    integer, intent(out) :: status
    status = 0
    call expect('supply', length(supply), length(node), status)
    if (status == 0) status = c_model_set_supplies_f64(self%handle, narrow(length(node)), &
        node, supply)
  end subroutine

  !> Appends a node for each supply.
  subroutine add_nodes_real64(self, supply, status)
    class(mcflow_model_real64), intent(inout) :: self
    real(real64), intent(in) :: supply(:)
    integer, intent(out) :: status
    status = c_model_add_nodes_f64(self%handle, narrow(length(supply)), supply)
  end subroutine

  !> Appends arcs.
  subroutine add_arcs_real64(self, tail, head, cost, status, lower, upper)
    class(mcflow_model_real64), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    real(real64), intent(in) :: cost(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: lower(:), upper(:)
    call expect_arcs(lengths_real64(tail, head, lower, upper, cost), status)
    if (status == 0) status = c_model_add_arcs_f64(self%handle, length(tail), tail, head, &
        lower, upper, cost)
  end subroutine

  !> Sets where the next solve starts. With neither array it starts cold.
  subroutine set_start_real64(self, status, flow, potential)
    class(mcflow_model_real64), intent(inout) :: self
    integer, intent(out) :: status
    real(real64), intent(in), optional :: flow(:)
    real(real64), intent(in), optional :: potential(:)
    status = 0
    if (present(flow)) call expect_each_arc(self, 'flow', length(flow), status)
    if (present(potential)) call expect_each_node(self, 'potential', length(potential), status)
    if (status == 0) status = c_model_set_start_f64(self%handle, flow, potential)
  end subroutine

  !> Solves from the last solution. The callbacks serve this solve alone.
  recursive subroutine solve_model_real64(self, status, options, pricer, logger, monitor)
    class(mcflow_model_real64), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    class(mcflow_pricer_real64), intent(inout), target, optional :: pricer
    class(mcflow_logger), intent(inout), target, optional :: logger
    class(mcflow_monitor), intent(inout), target, optional :: monitor
    type(pricing_real64), target :: pricing
    procedure(c_price_f64), pointer :: relay
    type(c_funptr) :: callback
    callback = c_null_funptr
    if (present(pricer)) then
      pricing%pricer => pricer
      relay => relay_price_real64
      callback = c_funloc(relay)
    end if
    status = c_model_set_pricing_f64(self%handle, callback, c_loc(pricing))
    if (status == 0) call solve_observed(self, status, options, logger, monitor)
    if (any(pricing%offers%refused /= 0)) call expect_arcs(pricing%offers%refused, status)
  end subroutine

  recursive function relay_price_real64(user, nodes, potential, offers) result(ends) &
      bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int32_t), value :: nodes
    real(c_double), intent(in), optional :: potential(*)
    type(c_ptr), value :: offers
    integer(c_int32_t) :: ends
    type(pricing_real64), pointer :: pricing
    call c_f_pointer(user, pricing)
    pricing%offers%handle = offers
    if (nodes > 0) call pricing%pricer%price(potential(:nodes), pricing%offers)
    ends = merge(1_c_int32_t, 0_c_int32_t, pricing%offers%ends_solve)
  end function

  !> Offers arcs, whose lower bounds are zero. After any status but 0 the solve ends, so return.
  subroutine offer_real64(self, tail, head, cost, status, upper)
    class(mcflow_offers_real64), intent(inout) :: self
    integer(int32), intent(in) :: tail(:), head(:)
    real(real64), intent(in) :: cost(:)
    integer, intent(out) :: status
    real(real64), intent(in), optional :: upper(:)
    call expect_arcs(lengths_real64(tail, head, upper=upper, cost=cost), status)
    if (status /= 0) self%refused = lengths_real64(tail, head, upper=upper, cost=cost)
    if (status == 0) status = c_offer_arcs_f64(self%handle, length(tail), tail, head, upper, cost)
    if (status /= 0) self%ends_solve = .true.
  end subroutine

  !> Whether the model has an arc, open or closed, with these ends, this bound and this cost.
  logical function is_stored_real64(self, tail, head, cost, upper)
    class(mcflow_offers_real64), intent(in) :: self
    integer(int32), intent(in) :: tail, head
    real(real64), intent(in) :: cost
    real(real64), intent(in), optional :: upper
    integer(c_int8_t) :: found(1)
    integer(int32) :: status
    found = 0
    if (present(upper)) then
      status = c_find_stored_f64(self%handle, 1_int64, [tail], [head], [upper], [cost], found)
    else
      status = c_find_stored_f64(self%handle, 1_int64, [tail], [head], cost=[cost], is_stored=found)
    end if
    is_stored_real64 = status == 0 .and. found(1) /= 0
  end function

  !> The data of each arc(i), which may be one that a pricer added.
  subroutine get_arcs_real64(self, arc, status, tail, head, cost, lower, upper)
    class(mcflow_model_real64), intent(in) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int32), intent(inout), optional :: tail(:), head(:)
    real(real64), intent(inout), optional :: cost(:), lower(:), upper(:)
    integer(int64), allocatable :: wide(:)
    call expect_arcs(lengths_real64(arc, head, lower, upper, cost), status)
    if (present(tail)) call expect('tail', length(tail), length(arc), status)
    call widen(arc, wide, status)
    if (status == 0) status = c_model_get_arcs_f64(self%handle, length(arc), wide, &
        tail, head, lower, upper, cost)
  end subroutine

  !> The optimum. It is an error if the model has changed since, or has none.
  subroutine get_solution_real64(self, status, flow, potential, objective)
    class(mcflow_model_real64), intent(in) :: self
    integer, intent(out) :: status
    real(real64), intent(inout), optional :: flow(:)
    real(real64), intent(inout), optional :: potential(:), objective
    status = 0
    if (present(flow)) call expect_each_arc(self, 'flow', length(flow), status)
    if (present(potential)) call expect_each_node(self, 'potential', length(potential), status)
    if (status == 0) status = c_model_get_solution_f64(self%handle, flow, potential, objective)
  end subroutine

  !> The arcs whose flow is not zero, and their flows.
  subroutine get_used_flows_real64(self, arc, flow, status)
    class(mcflow_model_real64), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    real(real64), allocatable, intent(inout) :: flow(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    real(real64), allocatable :: amounts(:)
    integer(int64) :: count
    status = c_model_get_used_flows_f64(self%handle, count)
    if (status /= 0) return
    allocate (members(count), amounts(count))
    status = c_model_get_used_flows_f64(self%handle, count, members, amounts)
    if (status /= 0) return
    arc = int(members, int32)
    call move_alloc(amounts, flow)
  end subroutine

  !> The arcs whose flow differs from the previous optimum, and their new flows.
  subroutine get_changed_flows_real64(self, arc, flow, status)
    class(mcflow_model_real64), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    real(real64), allocatable, intent(inout) :: flow(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    real(real64), allocatable :: amounts(:)
    integer(int64) :: count
    status = c_model_get_changed_flows_f64(self%handle, count)
    if (status /= 0) return
    allocate (members(count), amounts(count))
    status = c_model_get_changed_flows_f64(self%handle, count, members, amounts)
    if (status /= 0) return
    arc = int(members, int32)
    call move_alloc(amounts, flow)
  end subroutine

  !> The reduced cost of each arc.
  subroutine get_reduced_costs_real64(self, reduced_cost, status)
    class(mcflow_model_real64), intent(in) :: self
    real(real64), intent(inout) :: reduced_cost(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'reduced_cost', length(reduced_cost), status)
    if (status == 0) status = c_model_get_reduced_costs_f64(self%handle, reduced_cost)
  end subroutine

  !> For each arc, the costs between which the basis stays optimal.
  subroutine get_cost_ranges_real64(self, lowest, highest, status)
    class(mcflow_model_real64), intent(in) :: self
    real(real64), intent(inout) :: lowest(:), highest(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'lowest', length(lowest), status)
    call expect_each_arc(self, 'highest', length(highest), status)
    if (status == 0) status = c_model_get_cost_ranges_f64(self%handle, lowest, highest)
  end subroutine

  !> What the `balance` option left at the sources, and left wanting at the sinks.
  subroutine get_unrouted_real64(self, surplus, shortfall, status)
    class(mcflow_model_real64), intent(in) :: self
    real(real64), intent(inout) :: surplus, shortfall
    integer, intent(out) :: status
    status = c_model_get_unrouted_f64(self%handle, surplus, shortfall)
  end subroutine

  !> Releases the model's memory. It may be loaded again.
  subroutine free(self)
    class(mcflow_model), intent(inout) :: self
    call c_model_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> The number of nodes, which is 0 before a load.
  integer function count_nodes(self)
    class(mcflow_model), intent(in) :: self
    integer(int32) :: nodes
    count_nodes = 0
    if (c_model_get_size(self%handle, nodes=nodes) == 0) count_nodes = nodes
  end function

  !> The number of arcs, closed or open.
  integer function count_arcs(self)
    class(mcflow_model), intent(in) :: self
    integer(int64) :: arcs
    count_arcs = 0
    if (c_model_get_size(self%handle, arcs=arcs) == 0) count_arcs = int(arcs)
  end function

  !> A closed arc keeps its number and its data, and carries nothing.
  subroutine close_arcs(self, arc, status)
    class(mcflow_model), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: wide(:)
    status = 0
    call widen(arc, wide, status)
    if (status == 0) status = c_model_close_arcs(self%handle, length(arc), wide)
  end subroutine

  subroutine reopen_arcs(self, arc, status)
    class(mcflow_model), intent(inout) :: self
    integer(int32), intent(in) :: arc(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: wide(:)
    status = 0
    call widen(arc, wide, status)
    if (status == 0) status = c_model_reopen_arcs(self%handle, length(arc), wide)
  end subroutine

  !> Starts the next solve from a state for each arc, as get_basis gives them.
  subroutine set_basis(self, state, status)
    class(mcflow_model), intent(inout) :: self
    integer(int32), intent(in) :: state(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'state', length(state), status)
    if (status == 0) status = c_model_set_basis(self%handle, state)
  end subroutine

  !> For each arc, mcflow_arc_lower, mcflow_arc_basic or mcflow_arc_upper.
  subroutine get_basis(self, state, status)
    class(mcflow_model), intent(in) :: self
    integer(int32), intent(inout) :: state(:)
    integer, intent(out) :: status
    status = 0
    call expect_each_arc(self, 'state', length(state), status)
    if (status == 0) status = c_model_get_basis(self%handle, state)
  end subroutine

  !> After mcflow_infeasible, nodes whose net supply their boundary arcs cannot carry.
  subroutine get_cut(self, node, status)
    class(mcflow_model), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: node(:)
    integer, intent(out) :: status
    integer(int32), allocatable :: members(:)
    integer(int32) :: count
    count = int(self%nodes(), int32)
    allocate (members(count))
    status = c_model_get_cut(self%handle, count, members)
    if (status == 0) node = members(:count)
  end subroutine

  !> After mcflow_unbounded, a cycle of unlimited arcs with negative cost (positive under
  !> maximize=on).
  subroutine get_cycle(self, arc, status)
    class(mcflow_model), intent(in) :: self
    integer(int32), allocatable, intent(inout) :: arc(:)
    integer, intent(out) :: status
    integer(int64), allocatable :: members(:)
    integer(int64) :: count
    count = self%nodes()
    allocate (members(count))
    status = c_model_get_cycle(self%handle, count, members)
    if (status == 0) arc = int(members(:count), int32)
  end subroutine

  !> One number of get_statistics, by its name.
  subroutine get_statistic(self, name, value, status)
    class(mcflow_model), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(inout) :: value
    integer, intent(out) :: status
    status = c_model_get_statistic(self%handle, trim(name)//c_null_char, value)
  end subroutine

  !> The last solve's method, times and counts, as name=value words.
  subroutine get_statistics(self, text, status)
    class(mcflow_model), intent(in) :: self
    character(:), allocatable, intent(inout) :: text
    integer, intent(out) :: status
    type(c_ptr) :: address
    status = c_model_get_statistics(self%handle, address)
    if (status /= 0) return
    text = repeat(' ', c_strlen(address))
    call read_text(address, text)
  end subroutine

  subroutine assign_int32(cost, status, options, column_of_row, row_potential, column_potential, &
      objective)
    integer(int32), intent(in), target :: cost(:, :)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int32), intent(inout), optional :: column_of_row(:)  !< 0 for a row without one
    integer(int64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    integer(int32), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_int32(cost, first, extent, step)
    status = 0
    if (present(column_of_row)) call expect('column_of_row', length(column_of_row), extent(1), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_assign_i32(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), words, column_of_row, row_potential, column_potential, objective)
  end subroutine

  !> Pair k, up to `count`, carries flow(k) from row(k) to column(k). These three arrays need room
  !> for size(supply) + size(demand) entries.
  subroutine transport_int32(cost, supply, demand, status, options, count, row, column, flow, &
      row_potential, column_potential, objective)
    integer(int32), intent(in), target :: cost(:, :)
    integer(int32), intent(in) :: supply(:), demand(:)  !< for each row, and for each column
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int64), intent(inout), optional :: count
    integer(int32), intent(inout), optional :: row(:), column(:)
    integer(int32), intent(inout), optional :: flow(:)
    integer(int64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    integer(int32), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_int32(cost, first, extent, step)
    call expect_pairs(sum(extent), row, column, status)
    call expect('supply', length(supply), extent(1), status)
    call expect('demand', length(demand), extent(2), status)
    if (present(flow)) call expect('flow', min(length(flow), sum(extent)), sum(extent), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_transport_i32(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), supply, demand, words, count, row, column, flow, &
        row_potential, column_potential, objective)
  end subroutine

  !> Where a matrix lies: its first entry, its shape, and its steps in elements.
  subroutine locate_int32(cost, first, extent, step)
    integer(int32), intent(in), target :: cost(:, :)
    integer(int32), pointer, contiguous, intent(out) :: first(:)
    integer(int64), intent(out) :: extent(2), step(2)
    integer(int32), target, save :: nothing(1) = 0
    extent = shape(cost, kind=int64)
    step = 1
    first => nothing
    if (any(extent == 0)) return
    call c_f_pointer(c_loc(cost(1, 1)), first, [1])
    if (extent(1) > 1) step(1) = distance(c_loc(cost(1, 1)), c_loc(cost(2, 1)), c_sizeof(nothing))
    if (extent(2) > 1) step(2) = distance(c_loc(cost(1, 1)), c_loc(cost(1, 2)), c_sizeof(nothing))
  end subroutine

  subroutine assign_int64(cost, status, options, column_of_row, row_potential, column_potential, &
      objective)
    integer(int64), intent(in), target :: cost(:, :)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int32), intent(inout), optional :: column_of_row(:)  !< 0 for a row without one
    integer(int64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    integer(int64), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_int64(cost, first, extent, step)
    status = 0
    if (present(column_of_row)) call expect('column_of_row', length(column_of_row), extent(1), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_assign_i64(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), words, column_of_row, row_potential, column_potential, objective)
  end subroutine

  !> Pair k, up to `count`, carries flow(k) from row(k) to column(k). These three arrays need room
  !> for size(supply) + size(demand) entries.
  subroutine transport_int64(cost, supply, demand, status, options, count, row, column, flow, &
      row_potential, column_potential, objective)
    integer(int64), intent(in), target :: cost(:, :)
    integer(int64), intent(in) :: supply(:), demand(:)  !< for each row, and for each column
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int64), intent(inout), optional :: count
    integer(int32), intent(inout), optional :: row(:), column(:)
    integer(int64), intent(inout), optional :: flow(:)
    integer(int64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    integer(int64), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_int64(cost, first, extent, step)
    call expect_pairs(sum(extent), row, column, status)
    call expect('supply', length(supply), extent(1), status)
    call expect('demand', length(demand), extent(2), status)
    if (present(flow)) call expect('flow', min(length(flow), sum(extent)), sum(extent), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_transport_i64(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), supply, demand, words, count, row, column, flow, &
        row_potential, column_potential, objective)
  end subroutine

  !> Where a matrix lies: its first entry, its shape, and its steps in elements.
  subroutine locate_int64(cost, first, extent, step)
    integer(int64), intent(in), target :: cost(:, :)
    integer(int64), pointer, contiguous, intent(out) :: first(:)
    integer(int64), intent(out) :: extent(2), step(2)
    integer(int64), target, save :: nothing(1) = 0
    extent = shape(cost, kind=int64)
    step = 1
    first => nothing
    if (any(extent == 0)) return
    call c_f_pointer(c_loc(cost(1, 1)), first, [1])
    if (extent(1) > 1) step(1) = distance(c_loc(cost(1, 1)), c_loc(cost(2, 1)), c_sizeof(nothing))
    if (extent(2) > 1) step(2) = distance(c_loc(cost(1, 1)), c_loc(cost(1, 2)), c_sizeof(nothing))
  end subroutine

  subroutine assign_real64(cost, status, options, column_of_row, row_potential, column_potential, &
      objective)
    real(real64), intent(in), target :: cost(:, :)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int32), intent(inout), optional :: column_of_row(:)  !< 0 for a row without one
    real(real64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    real(real64), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_real64(cost, first, extent, step)
    status = 0
    if (present(column_of_row)) call expect('column_of_row', length(column_of_row), extent(1), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_assign_f64(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), words, column_of_row, row_potential, column_potential, objective)
  end subroutine

  !> Pair k, up to `count`, carries flow(k) from row(k) to column(k). These three arrays need room
  !> for size(supply) + size(demand) entries.
  subroutine transport_real64(cost, supply, demand, status, options, count, row, column, flow, &
      row_potential, column_potential, objective)
    real(real64), intent(in), target :: cost(:, :)
    real(real64), intent(in) :: supply(:), demand(:)  !< for each row, and for each column
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int64), intent(inout), optional :: count
    integer(int32), intent(inout), optional :: row(:), column(:)
    real(real64), intent(inout), optional :: flow(:)
    real(real64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    real(real64), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_real64(cost, first, extent, step)
    call expect_pairs(sum(extent), row, column, status)
    call expect('supply', length(supply), extent(1), status)
    call expect('demand', length(demand), extent(2), status)
    if (present(flow)) call expect('flow', min(length(flow), sum(extent)), sum(extent), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_transport_f64(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), supply, demand, words, count, row, column, flow, &
        row_potential, column_potential, objective)
  end subroutine

  !> Where a matrix lies: its first entry, its shape, and its steps in elements.
  subroutine locate_real64(cost, first, extent, step)
    real(real64), intent(in), target :: cost(:, :)
    real(real64), pointer, contiguous, intent(out) :: first(:)
    integer(int64), intent(out) :: extent(2), step(2)
    real(real64), target, save :: nothing(1) = 0
    extent = shape(cost, kind=int64)
    step = 1
    first => nothing
    if (any(extent == 0)) return
    call c_f_pointer(c_loc(cost(1, 1)), first, [1])
    if (extent(1) > 1) step(1) = distance(c_loc(cost(1, 1)), c_loc(cost(2, 1)), c_sizeof(nothing))
    if (extent(2) > 1) step(2) = distance(c_loc(cost(1, 1)), c_loc(cost(1, 2)), c_sizeof(nothing))
  end subroutine

  subroutine assign_real32(cost, status, options, column_of_row, row_potential, column_potential, &
      objective)
    real(real32), intent(in), target :: cost(:, :)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int32), intent(inout), optional :: column_of_row(:)  !< 0 for a row without one
    real(real64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    real(real32), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_real32(cost, first, extent, step)
    status = 0
    if (present(column_of_row)) call expect('column_of_row', length(column_of_row), extent(1), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_assign_f32(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), words, column_of_row, row_potential, column_potential, objective)
  end subroutine

  !> Pair k, up to `count`, carries flow(k) from row(k) to column(k). These three arrays need room
  !> for size(supply) + size(demand) entries.
  subroutine transport_real32(cost, supply, demand, status, options, count, row, column, flow, &
      row_potential, column_potential, objective)
    real(real32), intent(in), target :: cost(:, :)
    real(real64), intent(in) :: supply(:), demand(:)  !< for each row, and for each column
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int64), intent(inout), optional :: count
    integer(int32), intent(inout), optional :: row(:), column(:)
    real(real64), intent(inout), optional :: flow(:)
    real(real64), intent(inout), optional :: row_potential(:), column_potential(:), objective
    real(real32), pointer, contiguous :: first(:)
    integer(int64) :: extent(2), step(2)
    character(:), allocatable :: words
    call locate_real32(cost, first, extent, step)
    call expect_pairs(sum(extent), row, column, status)
    call expect('supply', length(supply), extent(1), status)
    call expect('demand', length(demand), extent(2), status)
    if (present(flow)) call expect('flow', min(length(flow), sum(extent)), sum(extent), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_transport_f32(narrow(extent(1)), narrow(extent(2)), base, first, &
        step(1), step(2), supply, demand, words, count, row, column, flow, &
        row_potential, column_potential, objective)
  end subroutine

  !> Where a matrix lies: its first entry, its shape, and its steps in elements.
  subroutine locate_real32(cost, first, extent, step)
    real(real32), intent(in), target :: cost(:, :)
    real(real32), pointer, contiguous, intent(out) :: first(:)
    integer(int64), intent(out) :: extent(2), step(2)
    real(real32), target, save :: nothing(1) = 0
    extent = shape(cost, kind=int64)
    step = 1
    first => nothing
    if (any(extent == 0)) return
    call c_f_pointer(c_loc(cost(1, 1)), first, [1])
    if (extent(1) > 1) step(1) = distance(c_loc(cost(1, 1)), c_loc(cost(2, 1)), c_sizeof(nothing))
    if (extent(2) > 1) step(2) = distance(c_loc(cost(1, 1)), c_loc(cost(1, 2)), c_sizeof(nothing))
  end subroutine

  !> In elements of this size. It is 0, which the library refuses, if that is no whole number.
  integer(int64) function distance(from, to, bytes)
    type(c_ptr), intent(in) :: from, to
    integer(c_size_t), intent(in) :: bytes
    distance = transfer(to, 0_c_intptr_t) - transfer(from, 0_c_intptr_t)
    distance = merge(distance / bytes, 0_int64, mod(distance, int(bytes, int64)) == 0)
  end function

  subroutine expect_pairs(room, row, column, status)
    integer(int64), intent(in) :: room
    integer(int32), intent(in), optional :: row(:), column(:)
    integer, intent(out) :: status
    status = 0
    if (present(row)) call expect('row', min(length(row), room), room, status)
    if (present(column)) call expect('column', min(length(column), room), room, status)
  end subroutine

  recursive subroutine transport_computed(cost, supply, demand, status, options, count, row, &
      column, flow, row_potential, column_potential, objective)
    class(mcflow_costs), intent(inout), target :: cost
    real(real64), intent(in) :: supply(:), demand(:)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    integer(int64), intent(inout), optional :: count
    integer(int32), intent(inout), optional :: row(:), column(:)
    real(real64), intent(inout), optional :: flow(:), row_potential(:), column_potential(:), objective
    type(computing), target :: source
    procedure(c_fill_row), pointer :: relay
    integer(int64) :: extent(2)
    character(:), allocatable :: words
    source%costs => cost
    relay => relay_row
    extent = [length(supply), length(demand)]
    call expect_pairs(sum(extent), row, column, status)
    if (present(flow)) call expect('flow', min(length(flow), sum(extent)), sum(extent), status)
    if (present(row_potential)) call expect('row_potential', length(row_potential), extent(1), status)
    if (present(column_potential)) &
        call expect('column_potential', length(column_potential), extent(2), status)
    call write_text(options, words)
    if (status == 0) status = c_transport_callback_f64(narrow(extent(1)), narrow(extent(2)), base, &
        c_funloc(relay), c_loc(source), supply, demand, words, count, row, column, flow, &
        row_potential, column_potential, objective)
  end subroutine

  recursive function relay_row(user, row, first_column, count, cost) result(ends) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int32_t), value :: row, first_column, count
    real(c_double), intent(inout), optional :: cost(*)
    integer(c_int32_t) :: ends
    type(computing), pointer :: source
    logical :: cancels
    call c_f_pointer(user, source)
    cancels = .false.
    call source%costs%fill(row, first_column, cost(:count), cancels)
    ends = merge(1_c_int32_t, 0_c_int32_t, cancels)
  end function

  !> Stops the solve once `price` returns.
  subroutine cancel(self)
    class(any_offers), intent(inout) :: self
    self%ends_solve = .true.
  end subroutine

  !> Every solve sets the callbacks anew, so C never uses the addresses left by an earlier one.
  recursive subroutine solve_observed(model, status, options, logger, monitor)
    class(mcflow_model), intent(inout) :: model
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    class(mcflow_logger), intent(inout), target, optional :: logger
    class(mcflow_monitor), intent(inout), target, optional :: monitor
    type(observers), target :: watching
    procedure(c_log), pointer :: log_relay
    procedure(c_progress), pointer :: progress_relay
    type(c_funptr) :: on_log, on_progress
    character(:), allocatable :: words
    on_log = c_null_funptr
    on_progress = c_null_funptr
    if (present(logger)) then
      watching%logger => logger
      log_relay => relay_log
      on_log = c_funloc(log_relay)
    end if
    if (present(monitor)) then
      watching%monitor => monitor
      progress_relay => relay_progress
      on_progress = c_funloc(progress_relay)
    end if
    call write_text(options, words)
    status = c_model_set_log(model%handle, on_log, c_loc(watching))
    if (status == 0) status = c_model_set_progress(model%handle, on_progress, c_loc(watching))
    if (status == 0) status = c_model_solve(model%handle, words)
  end subroutine

  recursive subroutine relay_log(user, line) bind(c, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in), optional :: line(*)
    type(observers), pointer :: watching
    call c_f_pointer(user, watching)
    call watching%logger%log(joined(line))
  end subroutine

  recursive function relay_progress(user, phase, seconds) result(ends) bind(c, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in), optional :: phase(*)
    real(c_double), value :: seconds
    integer(c_int32_t) :: ends
    type(observers), pointer :: watching
    logical :: cancels
    call c_f_pointer(user, watching)
    cancels = .false.
    call watching%monitor%progress(joined(phase), seconds, cancels)
    ends = merge(1_c_int32_t, 0_c_int32_t, cancels)
  end function

  pure integer function count_letters(letters)
    character(kind=c_char), intent(in) :: letters(*)
    count_letters = 0
    do while (letters(count_letters + 1) /= c_null_char)
      count_letters = count_letters + 1
    end do
  end function

  function joined(letters) result(text)
    character(kind=c_char), intent(in) :: letters(*)
    character(count_letters(letters)) :: text
    integer :: place
    do place = 1, len(text)
      text(place:place) = letters(place)
    end do
  end function

  subroutine read_text(address, text)
    type(c_ptr), intent(in) :: address
    character(*), intent(out) :: text
    character(kind=c_char), pointer, contiguous :: letters(:)
    call c_f_pointer(address, letters, [len(text) + 1])
    text = joined(letters)
  end subroutine

  subroutine write_text(text, words)
    character(*), intent(in), optional :: text
    character(:), allocatable, intent(out) :: words
    words = c_null_char
    if (present(text)) words = text//c_null_char
  end subroutine

  !> The array must be present: gfortran 12 crashes on passing an absent one as type(*).
  pure integer(int64) function length(array)
    type(*), intent(in) :: array(:)
    length = size(array, kind=int64)
  end function

  !> An array that is absent counts as being as long as `tail`.
  pure function lengths_int32(tail, head, lower, upper, cost) result(entries)
    integer(int32), intent(in) :: tail(:)
    integer(int32), intent(in), optional :: head(:)
    integer(int32), intent(in), optional :: lower(:), upper(:), cost(:)
    integer(int64) :: entries(5)
    entries = length(tail)
    if (present(head)) entries(2) = length(head)
    if (present(lower)) entries(3) = length(lower)
    if (present(upper)) entries(4) = length(upper)
    if (present(cost)) entries(5) = length(cost)
  end function

  !> An array that is absent counts as being as long as `tail`.
  pure function lengths_int64(tail, head, lower, upper, cost) result(entries)
    integer(int32), intent(in) :: tail(:)
    integer(int32), intent(in), optional :: head(:)
    integer(int64), intent(in), optional :: lower(:), upper(:), cost(:)
    integer(int64) :: entries(5)
    entries = length(tail)
    if (present(head)) entries(2) = length(head)
    if (present(lower)) entries(3) = length(lower)
    if (present(upper)) entries(4) = length(upper)
    if (present(cost)) entries(5) = length(cost)
  end function

  !> An array that is absent counts as being as long as `tail`.
  pure function lengths_real64(tail, head, lower, upper, cost) result(entries)
    integer(int32), intent(in) :: tail(:)
    integer(int32), intent(in), optional :: head(:)
    real(real64), intent(in), optional :: lower(:), upper(:), cost(:)
    integer(int64) :: entries(5)
    entries = length(tail)
    if (present(head)) entries(2) = length(head)
    if (present(lower)) entries(3) = length(lower)
    if (present(upper)) entries(4) = length(upper)
    if (present(cost)) entries(5) = length(cost)
  end function

  !> A count of nodes beyond 32 bits stays beyond the library's limit.
  pure integer(int32) function narrow(count)
    integer(int64), intent(in) :: count
    narrow = int(min(count, int(huge(narrow), int64)), int32)
  end function

  !> Copies arc numbers for C. The expression int(arc, int64) could put the copy on the stack.
  subroutine widen(arc, wide, status)
    integer(int32), intent(in) :: arc(:)
    integer(int64), allocatable, intent(out) :: wide(:)
    integer, intent(inout) :: status
    integer :: failure
    if (status /= 0) return
    allocate (wide(length(arc)), stat=failure)
    if (failure == 0) then
      wide(:) = arc
    else
      status = mcflow_error_memory
    end if
  end subroutine

  !> Turns a status of 0 into an error if an array has another length.
  subroutine expect(name, entries, expected, status)
    character(*), intent(in) :: name
    integer(int64), intent(in) :: entries, expected
    integer, intent(inout) :: status
    if (status /= 0 .or. entries == expected) return
    status = c_fortran_length(name//c_null_char, entries, expected)
  end subroutine

  !> Takes the lengths of tail, head, lower, upper and cost.
  subroutine expect_arcs(entries, status)
    integer(int64), intent(in) :: entries(5)
    integer, intent(out) :: status
    status = 0
    call expect('head', entries(2), entries(1), status)
    call expect('lower', entries(3), entries(1), status)
    call expect('upper', entries(4), entries(1), status)
    call expect('cost', entries(5), entries(1), status)
  end subroutine

  subroutine expect_each_arc(model, name, entries, status)
    class(mcflow_model), intent(in) :: model
    character(*), intent(in) :: name
    integer(int64), intent(in) :: entries
    integer, intent(inout) :: status
    integer(int64) :: arcs
    if (status == 0) status = c_model_get_size(model%handle, arcs=arcs)
    if (status == 0) call expect(name, entries, arcs, status)
  end subroutine

  subroutine expect_each_node(model, name, entries, status)
    class(mcflow_model), intent(in) :: model
    character(*), intent(in) :: name
    integer(int64), intent(in) :: entries
    integer, intent(inout) :: status
    integer(int32) :: nodes
    if (status == 0) status = c_model_get_size(model%handle, nodes=nodes)
    if (status == 0) call expect(name, entries, int(nodes, int64), status)
  end subroutine
end module
