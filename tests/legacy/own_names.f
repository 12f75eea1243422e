C     A program may keep a routine named like a classic entry point, or
C     like one of RELAX-IV's blocks, and still call the rest of mcflow.
      PROGRAM OWN
      IMPLICIT NONE
      CHARACTER*8 TEXT
      CALL INIDAT(TEXT)
      CALL MCFMSG(TEXT)
      CALL OUTPUT(TEXT)
      END

      SUBROUTINE INIDAT(TEXT)
      IMPLICIT NONE
      CHARACTER*(*) TEXT
      TEXT = 'unset'
      END

      SUBROUTINE OUTPUT(TEXT)
      IMPLICIT NONE
      CHARACTER*(*) TEXT
      IF (TEXT .NE. ' ') STOP 1
      END
