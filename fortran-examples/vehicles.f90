!> Schedules the fewest, cheapest buses for a timetable, as in Loebel's MCF paper.
!>
!> Trip t ends at node t, which supplies a bus, and starts at node trips + t, which demands one. The
!> last node is the depot. Only the depot's arcs are stored. The links from the end of one trip to
!> the start of another, nearly trips**2 / 2 of them, are priced on demand. The flow is then split
!> into duties: the trips that each bus serves, in order.
!>
!> usage: vehicles [TRIPS]
module timetables
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use mcflow
  implicit none
  private

  integer, parameter :: stops = 60, depot = stops + 1
  integer, parameter :: bus_cost = 1000000, driving_cost = 10, waiting_cost = 2

  type, extends(mcflow_pricer_int32), public :: timetable
    integer :: trips
    integer :: travel(depot, depot)  !< minutes between stops
    integer, allocatable :: origin(:), destination(:), departure(:), arrival(:)
  contains
    procedure :: draw, pull_out, pull_in, wait, link, price
  end type

contains

  subroutine price(self, potential, offers)
    class(timetable), intent(inout) :: self
    integer(int64), intent(in) :: potential(:)
    type(mcflow_offers_int32), intent(inout) :: offers
    integer(int32) :: tail(self%trips), head(self%trips), cost(self%trips)
    integer :: first, second, found, status
    do first = 1, self%trips
      found = 0
      do second = first + 1, self%trips
        if (self%wait(first, second) < 0) cycle
        if (self%link(first, second) >= potential(first) - potential(self%trips + second)) cycle
        found = found + 1
        tail(found) = int(first, int32)
        head(found) = int(self%trips + second, int32)
        cost(found) = self%link(first, second)
      end do
      call offers%add(tail(:found), head(:found), cost(:found), status)
      if (status /= 0) return
    end do
  end subroutine

  !> The minutes to spare between two trips. A bus can serve both unless they are negative.
  pure integer function wait(self, first, second)
    class(timetable), intent(in) :: self
    integer, intent(in) :: first, second
    wait = self%departure(second) - self%arrival(first) &
        - self%travel(self%origin(second), self%destination(first))
  end function

  pure integer(int32) function link(self, first, second)
    class(timetable), intent(in) :: self
    integer, intent(in) :: first, second
    link = int(driving_cost*self%travel(self%origin(second), self%destination(first)) &
        + waiting_cost*wait(self, first, second), int32)
  end function

  elemental integer(int32) function pull_out(self, trip)
    class(timetable), intent(in) :: self
    integer, intent(in) :: trip
    pull_out = int(bus_cost + driving_cost*self%travel(depot, self%origin(trip)), int32)
  end function

  elemental integer(int32) function pull_in(self, trip)
    class(timetable), intent(in) :: self
    integer, intent(in) :: trip
    pull_in = int(driving_cost*self%travel(depot, self%destination(trip)), int32)
  end function

  !> Trips between random stops of a town 30 minutes wide, leaving in order from 5:00 to 23:00.
  subroutine draw(self, trips)
    class(timetable), intent(out) :: self
    integer, intent(in) :: trips
    complex :: place(depot)
    integer(int64) :: seed
    integer :: i
    seed = 1
    do i = 1, stops
      place(i)%re = uniform(0, 30)
      place(i)%im = uniform(0, 30)
    end do
    place(depot) = (15, 15)
    do i = 1, depot
      self%travel(:, i) = ceiling(abs(place - place(i)))
    end do
    self%trips = trips
    allocate (self%origin(trips), self%destination(trips))
    allocate (self%departure(trips), self%arrival(trips))
    do i = 1, trips
      self%origin(i) = uniform(1, stops)
      self%destination(i) = uniform(1, stops)
      self%departure(i) = 300 + int(1080_int64*i/trips)
      self%arrival(i) = self%departure(i) + self%travel(self%origin(i), self%destination(i)) &
          + uniform(10, 40)
    end do
  contains
    integer function uniform(least, most)
      integer, intent(in) :: least, most
      seed = mod(16807*seed, 2147483647_int64)
      uniform = least + int(mod(seed, most - least + 1_int64))
    end function
  end subroutine
end module

program vehicles
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use mcflow
  use timetables
  implicit none
  type(timetable), allocatable :: day
  integer :: trips, status
  character(20) :: argument

  call get_command_argument(1, argument)
  if (argument == '') argument = '120'
  read (argument, *, iostat=status) trips
  if (status /= 0 .or. trips < 1) error stop 'usage: vehicles [TRIPS]'
  allocate (day)
  call day%draw(trips)
  call schedule()
  deallocate (day)

contains

  subroutine schedule()
    type(mcflow_model_int32) :: model
    integer(int32), allocatable :: ends(:), starts(:), depot(:), tail(:), head(:), flow(:)
    integer(int64), allocatable :: potential(:)
    type(mcflow_path_int32), allocatable :: duty(:)
    integer(int64) :: total
    integer :: trip, arc, arcs, bus

    allocate (ends(trips), starts(trips), depot(trips))
    ends = [(int(trip, int32), trip=1, trips)]
    starts = ends + int(trips, int32)
    depot = int(2*trips + 1, int32)
    call model%load(tail=[depot, ends], head=[starts, depot], &
        cost=[day%pull_out([(trip, trip=1, trips)]), day%pull_in([(trip, trip=1, trips)])], &
        supply=int([spread(1, 1, trips), spread(-1, 1, trips), 0], int32), status=status)
    if (status == 0) call model%solve(status, pricer=day)
    if (status /= 0) error stop mcflow_last_error()

    ! The arcs that pricing added follow the stored ones.
    arcs = model%arcs()
    allocate (tail(arcs), head(arcs), flow(arcs), potential(model%nodes()))
    call model%get_solution(status, flow, potential, total)
    if (status == 0) call model%get_arcs([(int(arc, int32), arc=1, arcs)], status, tail, head)
    if (status /= 0) error stop mcflow_last_error()
    call model%free()

    ! A bus also runs from the start of each trip to its end. With those arcs, and with a second
    ! node for the depot in the evening, each duty is a path.
    where (head == depot(1)) head = depot(1) + 1_int32
    call mcflow_paths([tail, starts], [head, ends], [flow, spread(1_int32, 1, trips)], duty, status)
    if (status /= 0) error stop mcflow_last_error()

    call prove(duty, potential, total)
    print '(4(i0, a))', trips, ' trips need ', size(duty), ' buses and cost ', total, &
        '; ', arcs, ' arcs were stored'
    do bus = 1, size(duty)
      print '(a, i0, a, *(1x, i0))', 'bus ', bus, ' serves trips', trips_of(duty(bus))
    end do
  end subroutine

  !> The nodes of a duty are the depot, the start and the end of each trip, and the depot again.
  function trips_of(duty) result(trip)
    type(mcflow_path_int32), intent(in) :: duty
    integer :: trip(size(duty%node)/2 - 1)
    trip = duty%node(3::2)
  end function

  !> The duties serve every trip once, and no schedule is cheaper than the potentials' bound.
  subroutine prove(duty, potential, total)
    type(mcflow_path_int32), intent(in) :: duty(:)
    integer(int64), intent(in) :: potential(:), total
    integer :: served(trips), first, second, bus, i
    integer(int64) :: cost

    served = 0
    cost = 0
    do bus = 1, size(duty)
      associate (trip => trips_of(duty(bus)))
        served(trip) = served(trip) + duty(bus)%amount
        cost = cost + day%pull_out(trip(1)) + day%pull_in(trip(size(trip)))
        do i = 2, size(trip)
          if (day%wait(trip(i - 1), trip(i)) < 0) error stop 'a bus is late'
          cost = cost + day%link(trip(i - 1), trip(i))
        end do
      end associate
    end do
    if (any(served /= 1) .or. cost /= total) error stop 'the duties are wrong'

    associate (at_end => potential(:trips), at_start => potential(trips + 1:2*trips), &
        at_depot => potential(2*trips + 1))
      if (sum(at_end) - sum(at_start) /= total) error stop 'the bound is not met'
      do first = 1, trips
        if (day%pull_out(first) < at_depot - at_start(first)) error stop 'a cheap pull-out'
        if (day%pull_in(first) < at_end(first) - at_depot) error stop 'a cheap pull-in'
        do second = 1, trips
          if (day%wait(first, second) < 0) cycle
          if (day%link(first, second) < at_end(first) - at_start(second)) error stop 'a cheap link'
        end do
      end do
    end associate
  end subroutine
end program
