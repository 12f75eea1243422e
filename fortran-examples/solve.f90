program solve
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use mcflow
  implicit none
  ! Send 4 units from node 1 to node 3, over three arcs.
  integer(int32) :: tail(3) = [1, 2, 1], head(3) = [2, 3, 3]
  integer(int32) :: cost(3) = [1, 1, 5], upper(3) = [3, 3, 9]
  integer(int32) :: supply(3) = [4, 0, -4], flow(3)
  integer(int64) :: total
  integer :: status

  call mcflow_solve(tail, head, cost, supply, status, upper=upper, flow=flow, objective=total)
  if (status /= mcflow_optimal) error stop mcflow_last_error()
  print '(a, i0, a, 3i2)', 'cost ', total, ', flows', flow  ! cost 11, flows 3 3 1
end program
