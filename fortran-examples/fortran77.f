C     The subroutines that need no module. Node 1 sends 4 units to
C     node 3. It also runs when built with -fdefault-integer-8.
      PROGRAM F77
      IMPLICIT NONE
      INTEGER N, M, STATUS
      PARAMETER (N = 3, M = 3)
      INTEGER TAIL(M), HEAD(M), LOWER(M), UPPER(M), COST(M), FLOW(M)
      INTEGER SUPPLY(N)
      INTEGER*8 POT(N), TOTAL
      CHARACTER*60 TEXT
      DATA TAIL /1, 2, 1/, HEAD /2, 3, 3/, COST /1, 1, 5/
      DATA LOWER /0, 0, 2/, UPPER /3, 3, 9/, SUPPLY /4, 0, -4/

      CALL SOLVE(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY, ' ',
     &           FLOW, POT, TOTAL, STATUS)
      IF (STATUS .NE. 0 .OR. TOTAL .NE. 14) STOP 1
      IF (ANY(FLOW .NE. (/ 2, 2, 2 /))) STOP 2
      IF (POT(1) - POT(2) .NE. 1 .OR. POT(2) - POT(3) .NE. 1) STOP 3

      CALL SOLVE(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &           'algorithm=simplx', FLOW, POT, TOTAL, STATUS)
      CALL MCFMSG(TEXT)
      IF (STATUS .NE. -2 .OR. INDEX(TEXT, '''simplx''') .EQ. 0) STOP 4

      SUPPLY(1) = 5
      CALL SOLVE(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &           'algorithm=simplex   ', FLOW, POT, TOTAL, STATUS)
      IF (STATUS .NE. 1 .OR. TOTAL .NE. 14) STOP 5

      HEAD(2) = HUGE(N)
      CALL SOLVE(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY, ' ',
     &           FLOW, POT, TOTAL, STATUS)
      CALL MCFMSG(TEXT)
      IF (STATUS .NE. -1 .OR. TEXT(1:12) .NE. 'arc 2: head ') STOP 6
      IF (TEXT(LEN_TRIM(TEXT) - 11:) .NE. 'outside 1..3') STOP 7

      HEAD(2) = 3
      CALL REALS(N, M, TAIL, HEAD)
      END

C     A real program calls one of the two, as its INTEGER demands.
      SUBROUTINE SOLVE(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &                 OPTS, FLOW, POT, TOTAL, STATUS)
      IMPLICIT NONE
      INTEGER N, M, TAIL(M), HEAD(M), LOWER(M), UPPER(M), COST(M)
      INTEGER SUPPLY(N), FLOW(M), STATUS
      INTEGER*8 POT(N), TOTAL
      CHARACTER*(*) OPTS
      IF (BIT_SIZE(N) .EQ. 32) THEN
         CALL MCFINT(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &               OPTS, FLOW, POT, TOTAL, STATUS)
      ELSE
         CALL MCFIN8(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &               OPTS, FLOW, POT, TOTAL, STATUS)
      END IF
      END

      SUBROUTINE REALS(N, M, TAIL, HEAD)
      IMPLICIT NONE
      INTEGER N, M, TAIL(M), HEAD(M), STATUS
      DOUBLE PRECISION LOWER(3), UPPER(3), COST(3), SUPPLY(3)
      DOUBLE PRECISION FLOW(3), POT(3), TOTAL
      DATA LOWER /3 * 0D0/, UPPER /1.5D0, 2 * 1D30/
      DATA COST /0.1D0, 0.2D0, 0.5D0/, SUPPLY /2D0, 0D0, -2D0/
      STATUS = -1
      IF (BIT_SIZE(N) .EQ. 32) THEN
         CALL MCFDBL(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &               ' ', FLOW, POT, TOTAL, STATUS)
      ELSE
         CALL MCFDB8(N, M, TAIL, HEAD, LOWER, UPPER, COST, SUPPLY,
     &               ' ', FLOW, POT, TOTAL, STATUS)
      END IF
      IF (STATUS .NE. 0 .OR. ABS(TOTAL - 0.7D0) .GT. 1D-9) STOP 8
      IF (ANY(ABS(FLOW - (/ 1.5D0, 1.5D0, 0.5D0 /)) .GT. 1D-9)) STOP 9
      IF (ABS(POT(1) - POT(3) - 0.5D0) .GT. 1D-9) STOP 10
      END
