program cut
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mcflow
  implicit none
  ! Four nodes and five arcs. Node 1 is the source, and node 4 the sink.
  integer(int32) :: tail(5) = [1, 1, 2, 2, 3], head(5) = [2, 3, 3, 4, 4]
  integer(int32) :: upper(5) = [9, 2, 1, 3, 8], flow(5)
  logical :: is_source_side(4)
  integer(int64) :: total
  integer :: status

  call mcflow_max_flow(4_int32, tail, head, upper, 1_int32, 4_int32, status, &
      flow=flow, is_source_side=is_source_side, value=total)
  if (status /= mcflow_optimal) error stop mcflow_last_error()
  print '(a, i0, a, 4l2)', 'value ', total, ', source side', is_source_side  ! value 6, source side T T F F

  if (total /= 6 .or. any(flow /= [4, 2, 1, 3, 3])) error stop 'the flow'
  if (any(is_source_side .neqv. [.true., .true., .false., .false.])) error stop 'the cut'
  call other_kinds()
  call faults()

contains

  subroutine other_kinds()
    real(real64) :: share
    call mcflow_max_flow(4_int32, tail, head, upper * 2_int64**40, 1_int32, 4_int32, status, value=total)
    if (status /= mcflow_optimal .or. total /= 6 * 2_int64**40) error stop 'int64'
    call mcflow_max_flow(4_int32, tail, head, upper / 10.0_real64, 1_int32, 4_int32, status, &
        is_source_side=is_source_side(4:1:-1), value=share)
    if (status /= mcflow_optimal .or. abs(share - 0.6_real64) > 1e-15_real64) error stop 'real64'
    if (any(is_source_side .neqv. [.false., .false., .true., .true.])) error stop 'a section'
  end subroutine

  subroutine faults()
    call mcflow_max_flow(4_int32, tail, head, upper, 1_int32, 4_int32, status, &
        is_source_side=is_source_side(:3))
    if (status /= mcflow_error_argument) error stop 'a short output'
    call mcflow_max_flow(4_int32, tail, head, -upper, 1_int32, 4_int32, status)
    if (index(mcflow_last_error(), 'arc 1: upper bound -9') /= 1) error stop 'a negative capacity'
    call mcflow_max_flow(4_int32, tail, head, spread(mcflow_infinity, 1, 5), 1_int32, 4_int32, status)
    if (status /= mcflow_unbounded) error stop 'no limits'
  end subroutine
end program
