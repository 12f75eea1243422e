C     Calls INIDAT and RELAX4 as a RELAX-IV driver does.
      PROGRAM DRIVER
      IMPLICIT NONE
      CALL SMALL
      CALL EDGES
      CALL NOFLOW
      CALL WIDE
      CALL WARM
      CALL RANDOM(12000, 80000)
      CALL COLD
      CALL PROVE
      END

C     The values left in every block. Node 1 sends 4 units to node 3.
      SUBROUTINE SMALL
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER WANT(4, 11)
      DATA WANT / 3,3,1,0,  0,1,8,2,  -3,0,0,7,
     &            1,2,4,0,  3,0,0,0,  4,1,2,0,  0,3,0,0,
     &            3,2,0,0,  -1,0,0,-1,  0,0,2,0,  -1,3,0,-1 /
      CALL BEGIN(3)
      CALL ARC(1, 2, 1, 3)
      CALL ARC(2, 3, 1, 4)
      CALL ARC(1, 3, 5, 9)
      CALL ARC(3, 1, 2, 2)
      DEMAND(1) = -4
      DEMAND(3) = 4
      COUNTS(5) = 99
      CRASH = 1
      CALL COLD
      CALL PROVE
      CALL SAME(X, WANT(1, 1), 4, 'X')
      CALL SAME(U, WANT(1, 2), 4, 'U')
      CALL SAME(RC, WANT(1, 3), 4, 'RC')
      CALL SAME(FOU, WANT(1, 4), 3, 'FOU')
      CALL SAME(NXTOU, WANT(1, 5), 4, 'NXTOU')
      CALL SAME(FIN, WANT(1, 6), 3, 'FIN')
      CALL SAME(NXTIN, WANT(1, 7), 4, 'NXTIN')
      CALL SAME(TFSTOU, WANT(1, 8), 3, 'TFSTOU')
      CALL SAME(TNXTOU, WANT(1, 9), 4, 'TNXTOU')
      CALL SAME(TFSTIN, WANT(1, 10), 3, 'TFSTIN')
      CALL SAME(TNXTIN, WANT(1, 11), 4, 'TNXTIN')
      CALL CHECK(COUNTS(5) .EQ. 0, 'the counters are cleared')
      CALL CHECK(N .EQ. 3 .AND. NA .EQ. 4 .AND. LARGE .EQ. 500000000
     &   .AND. CRASH .EQ. 1 .AND. .NOT. REPEAT, 'the inputs stay')
      END

C     No arcs, a loop that pays, and a cycle of the largest capacity.
      SUBROUTINE EDGES
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      CALL BEGIN(0)
      CALL COLD
      CALL PROVE
      CALL BEGIN(4)
      CALL ARC(1, 2, -2, 50)
      CALL ARC(2, 2, -1, 6)
      CALL ARC(3, 4, -1, 2147483647)
      CALL ARC(4, 3, 0, 2147483647)
      DEMAND(1) = -3
      DEMAND(2) = 3
      CALL COLD
      CALL PROVE
      CALL CHECK(U(1) .EQ. 47 .AND. RC(1) .EQ. 0, 'no tightening')
      CALL CHECK(X(2) .EQ. 6, 'the loop is full')
      CALL CHECK(X(3) .EQ. 2147483647, 'the cycle is full')
      END

C     An infeasible problem leaves a state that REPEAT can go on from.
      SUBROUTINE NOFLOW
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      CALL BEGIN(2)
      CALL ARC(1, 2, 7, 3)
      DEMAND(1) = -5
      DEMAND(2) = 4
      CALL COLD
      CALL CHECK(FEASBL .EQ. 0, 'unequal totals clear FS')
      DEMAND(2) = 5
      CALL COLD
      CALL CHECK(FEASBL .EQ. 0, 'a narrow arc clears FS')
      CALL CHECK(X(1) .EQ. 0 .AND. U(1) .EQ. 3 .AND. RC(1) .EQ. 7,
     &   'the arc is empty')
      CALL SAME(DFCT, DEMAND, 2, 'DFCT')
      CALL SHIFT(2, 1, 3)
      CALL AGAIN
      CALL PROVE
      CALL SHIFT(1, 2, 2)
      CALL AGAIN
      CALL CHECK(FEASBL .EQ. 0 .AND. X(1) .EQ. 2 .AND. DFCT(2) .EQ. 2,
     &   'a failed repeat keeps the state')
      CALL SHIFT(2, 1, 1)
      CALL AGAIN
      CALL PROVE
      END

C     The distances along a chain of dear arcs pass 32 bits. Yet with no
C     flow on it, some prices keep every reduced cost within them.
      SUBROUTINE WIDE
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER I, J, DRAW
      DO 30 J = 1, 200
         CALL BEGIN(12)
         DO 10 I = 1, 11
            CALL ARC(I, I + 1, 500000000, 1)
   10    CONTINUE
         DO 20 I = 1, 12
            CALL ARC(DRAW(12), DRAW(12), 1000 * (DRAW(600000) - 100000),
     &         DRAW(2) - 1)
   20    CONTINUE
         DEMAND(1) = -1
         DEMAND(3) = 1
         CALL COLD
         CALL PROVE
   30 CONTINUE
      END

C     Edits as SENSTV makes them. The reduced costs must not drift.
      SUBROUTINE WARM
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER I, J, DELTA, DRAW
      CALL RANDOM(40, 200)
      CALL COLD
      DO 10 I = 1, 300
         CALL SHIFT(DRAW(N), DRAW(N), DRAW(9))
         J = N + DRAW(NA - N)
         DELTA = DRAW(41) - 21
         C(J) = C(J) + DELTA
         RC(J) = RC(J) + DELTA
         IF (RC(J) .GT. 0) CALL SEND(J, -X(J))
         IF (RC(J) .LT. 0) CALL SEND(J, U(J))
         J = N + DRAW(NA - N)
         CALL SEND(J, -X(J))
         CAP(J) = DRAW(30) - 1
         U(J) = CAP(J)
         IF (RC(J) .LT. 0) CALL SEND(J, U(J))
         CALL AGAIN
         CALL PROVE
   10 CONTINUE
      END

      SUBROUTINE SEND(J, AMOUNT)
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER J, AMOUNT, DELTA
      DELTA = AMOUNT
      X(J) = X(J) + DELTA
      U(J) = U(J) - DELTA
      DFCT(STARTN(J)) = DFCT(STARTN(J)) + DELTA
      DFCT(ENDN(J)) = DFCT(ENDN(J)) - DELTA
      END

C     Asks for AMOUNT more units from node I to node J.
      SUBROUTINE SHIFT(I, J, AMOUNT)
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER I, J, AMOUNT
      DEMAND(I) = DEMAND(I) - AMOUNT
      DEMAND(J) = DEMAND(J) + AMOUNT
      DFCT(I) = DFCT(I) - AMOUNT
      DFCT(J) = DFCT(J) + AMOUNT
      END

C     Its first NODES arcs are a ring, which keeps it feasible.
      SUBROUTINE RANDOM(NODES, ARCS)
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER NODES, ARCS, I, DRAW
      CALL BEGIN(NODES)
      DO 10 I = 1, N
         CALL ARC(I, MOD(I, N) + 1, 200, LARGE)
         IF (MOD(I, 20) .EQ. 0) CALL SHIFT(I, DRAW(N), DRAW(20))
   10 CONTINUE
      DO 20 I = N + 1, ARCS
         CALL ARC(DRAW(N), DRAW(N), DRAW(110) - 10, DRAW(30) - 1)
   20 CONTINUE
      END

      INTEGER FUNCTION DRAW(MOST)
      IMPLICIT NONE
      INTEGER MOST
      INTEGER*8 STATE
      SAVE STATE
      DATA STATE /1/
      STATE = MOD(16807 * STATE, 2147483647_8)
      DRAW = 1 + MOD(INT(STATE), MOST)
      END

      SUBROUTINE BEGIN(NODES)
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER NODES
      N = NODES
      NA = 0
      LARGE = 500000000
      DEMAND(1:N) = 0
      END

      SUBROUTINE ARC(TAIL, HEAD, COST, UPPER)
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER TAIL, HEAD, COST, UPPER
      NA = NA + 1
      STARTN(NA) = TAIL
      ENDN(NA) = HEAD
      C(NA) = COST
      CAP(NA) = UPPER
      END

C     X starts as rubbish, and -7 marks the entries past the problem.
      SUBROUTINE COLD
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      RC(1:NA) = C(1:NA)
      U(1:NA) = CAP(1:NA)
      DFCT(1:N) = DEMAND(1:N)
      X(1:NA + 1) = -7
      U(NA + 1) = -7
      RC(NA + 1) = -7
      DFCT(N + 1) = -7
      REPEAT = .FALSE.
      BEHIND = .TRUE.
      FEASBL = 1
      CALL INIDAT
      CALL RELAX4
      CALL CHECK(ALL((/ X(NA + 1), U(NA + 1), RC(NA + 1), DFCT(N + 1) /)
     &   .EQ. -7), 'nothing past the problem is written')
      END

      SUBROUTINE AGAIN
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      REPEAT = .TRUE.
      FEASBL = 1
      CALL RELAX4
      END

C     The blocks hold a flow, and reduced costs that prove it optimal.
      SUBROUTINE PROVE
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER*8 NET(MAXNN)
      INTEGER J
      SAVE NET
      CALL CHECK(FEASBL .EQ. 1, 'FS stays set')
      CALL CHECK(ALL(DFCT(1:N) .EQ. 0), 'no deficit is left')
      NET(1:N) = 0
      DO 10 J = 1, NA
         CALL CHECK(X(J) .GE. 0 .AND. U(J) .GE. 0, 'bounds')
         CALL CHECK(X(J) + U(J) .EQ. CAP(J), 'U is the room left')
         CALL CHECK(RC(J) .LE. 0 .OR. X(J) .EQ. 0, 'dear arcs are idle')
         CALL CHECK(RC(J) .GE. 0 .OR. U(J) .EQ. 0, 'cheap arcs fill up')
         NET(STARTN(J)) = NET(STARTN(J)) - X(J)
         NET(ENDN(J)) = NET(ENDN(J)) + X(J)
   10 CONTINUE
      CALL CHECK(ALL(NET(1:N) .EQ. DEMAND(1:N)), 'demands are met')
      CALL PRICES
      END

C     Spreads prices from a node of each component, as optmatch does, and
C     checks that RC = C - PRICE(STARTN) + PRICE(ENDN) on every arc.
      SUBROUTINE PRICES
      IMPLICIT NONE
      INCLUDE 'relax4.inc'
      INTEGER*8 PRICE(MAXNN), RISE
      LOGICAL KNOWN(MAXNN), GREW
      INTEGER ROOT, J, S, E
      SAVE PRICE, KNOWN
      KNOWN(1:N) = .FALSE.
      DO 30 ROOT = 1, N
         IF (KNOWN(ROOT)) GO TO 30
         KNOWN(ROOT) = .TRUE.
         PRICE(ROOT) = 0
   10    GREW = .FALSE.
         DO 20 J = 1, NA
            S = STARTN(J)
            E = ENDN(J)
            RISE = INT(RC(J), 8) - C(J)
            IF (KNOWN(S) .AND. KNOWN(E)) THEN
               CALL CHECK(PRICE(E) - PRICE(S) .EQ. RISE, 'prices exist')
            ELSE IF (KNOWN(S) .OR. KNOWN(E)) THEN
               IF (KNOWN(S)) PRICE(E) = PRICE(S) + RISE
               IF (KNOWN(E)) PRICE(S) = PRICE(E) - RISE
               KNOWN(S) = .TRUE.
               KNOWN(E) = .TRUE.
               GREW = .TRUE.
            END IF
   20    CONTINUE
         IF (GREW) GO TO 10
   30 CONTINUE
      END

      SUBROUTINE SAME(FOUND, WANTED, LENGTH, NAME)
      IMPLICIT NONE
      INTEGER LENGTH, FOUND(LENGTH), WANTED(LENGTH)
      CHARACTER*(*) NAME
      CALL CHECK(ALL(FOUND .EQ. WANTED), NAME)
      END

      SUBROUTINE CHECK(HOLDS, CLAIM)
      IMPLICIT NONE
      LOGICAL HOLDS
      CHARACTER*(*) CLAIM
      IF (HOLDS) RETURN
      PRINT *, 'failed: ', CLAIM
      STOP 1
      END
