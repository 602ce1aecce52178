* Cataloged subroutines: small shared routines that take text, called by name and through a variable.
RULES = "CHECKDIGIT"
RULES<2> = "INRANGE"
CHECK = 0
FAULTS = 0
FOR I = 1 TO 300000
   CALL ZEROFILL(REM(I * 1237, 1000000), 7, ACCOUNT.NO)
   FOR R = 1 TO 2
      RULE = RULES<R>
      CALL @RULE(ACCOUNT.NO, MESSAGE)
      IF MESSAGE # "" THEN FAULTS = FAULTS + 1
      CHECK = REM(CHECK * 3 + LEN(MESSAGE), 1000003)
   NEXT R
NEXT I
PRINT CHECK : " " : FAULTS
END
