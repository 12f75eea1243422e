C     A driver with only the blocks that RELAX4 cannot do without. It
C     reads N and NA, then tail, head, cost and capacity of each arc,
C     then the demands.
      PROGRAM BARE
      IMPLICIT NONE
      INTEGER N, NA, LARGE, J
      INTEGER STARTN(9), ENDN(9), RC(9), U(9), X(9), B(9)
      COMMON /INPUT/ N, NA, LARGE /ARRAYS/ STARTN /ARRAYE/ ENDN
      COMMON /ARRAYRC/ RC /ARRAYU/ U /ARRAYX/ X /ARRAYB/ B
      READ *, N, NA, (STARTN(J), ENDN(J), RC(J), U(J), J = 1, NA),
     &   (B(J), J = 1, N)
      LARGE = 500000000
      PRINT '(A)', 'CALLING'
      CALL INIDAT
      CALL RELAX4
      PRINT '(A, 9I2)', 'FLOWS', (X(J), J = 1, NA)
      END
