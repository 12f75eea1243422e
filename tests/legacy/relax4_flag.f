C     A driver with /FS/, which gets a failure back. Its input is that
C     of relax4_bare.f.
      PROGRAM FLAG
      IMPLICIT NONE
      INTEGER N, NA, LARGE, J, FEASBL
      INTEGER STARTN(9), ENDN(9), RC(9), U(9), X(9), B(9)
      COMMON /INPUT/ N, NA, LARGE /ARRAYS/ STARTN /ARRAYE/ ENDN
      COMMON /ARRAYRC/ RC /ARRAYU/ U /ARRAYX/ X /ARRAYB/ B /FS/ FEASBL
      READ *, N, NA, (STARTN(J), ENDN(J), RC(J), U(J), J = 1, NA),
     &   (B(J), J = 1, N)
      FEASBL = 1
      CALL INIDAT
      CALL RELAX4
      PRINT '(A, 3I3)', 'FS, X, U', FEASBL, X(1), U(1)
      END
