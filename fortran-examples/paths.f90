!> Splits flows of each kind into paths and cycles.
program paths
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mcflow
  implicit none
  integer(int32), parameter :: tail(4) = [1, 2, 1, 2], head(4) = [2, 3, 3, 2]
  integer(int32), parameter :: flow(4) = [3, 3, 1, 6]
  integer :: status

  call integers()
  call reals()

contains

  subroutine integers()
    type(mcflow_path_int32), allocatable :: path(:)
    type(mcflow_path_int64), allocatable :: wide(:)
    integer :: i

    call mcflow_paths(tail, head, flow, path, status)
    if (status /= 0) error stop mcflow_last_error()
    do i = 1, size(path)
      print '(i0, a, *(1x, i0))', path(i)%amount, ' units pass nodes', path(i)%node
    end do

    if (any(path%amount /= [3, 1, 6]) .or. count(path%is_cycle) /= 1) error stop 'amounts'
    if (any(path(1)%node /= [1, 2, 3]) .or. any(path(1)%arc /= [1, 2])) error stop 'the path'
    if (any(path(3)%node /= [2, 2]) .or. any(path(3)%arc /= [4])) error stop 'the loop'

    call mcflow_paths(tail, head, flow(:3), path, status)
    if (mcflow_last_error() /= 'flow has 3 entries, not 4') error stop 'a short flow'
    call mcflow_paths(tail, head, flow, path, status, supply=int([3, 0, -3], int32))
    if (status /= mcflow_error_argument .or. size(path) /= 3) error stop 'too much flow'
    call mcflow_paths(tail(:0), head(:0), flow(:0), path, status)
    if (status /= 0 .or. size(path) /= 0) error stop 'no arcs'

    call mcflow_paths(tail, head, flow*2_int64**40, wide, status, supply=[4, 0, -4]*2_int64**40)
    if (status /= 0 .or. wide(2)%amount /= 2_int64**40) error stop '64 bits'
  end subroutine

  subroutine reals()
    type(mcflow_path_real64), allocatable :: path(:)
    call mcflow_paths(tail, head, flow/7.0_real64, path, status)
    if (status /= 0 .or. size(path) /= 3) error stop 'sevenths'
    if (abs(path(1)%amount - 3/7.0_real64) > 1e-15_real64) error stop 'three sevenths'
    call mcflow_paths(tail(:1), head(:1), [mcflow_infinity], path, status)
    if (mcflow_last_error() /= 'arc 1: flow inf is not finite') error stop 'an infinite flow'
  end subroutine
end program
