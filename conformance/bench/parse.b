* Parsing: take purchase orders apart with FIELD, INDEX and substrings, segment by segment.
DIM MESSAGES(100)
FOR M = 1 TO 100
   TEXT = "BEG*00*SA*PO" : (10000 + M * 37) : "**" : (19860101 + REM(M, 12) * 100 + REM(M, 28)) : "~"
   TEXT = TEXT : "N1*ST*SMITH" : M : ", JOHN   Q*92*STORE " : REM(M, 17) : "~"
   FOR L = 1 TO REM(M, 6) + 3
      TEXT = TEXT : "PO1*" : L : "*" : (REM(M * L, 48) + 1) : "*EA*" : (REM(M * 131 + L * 17, 9000) + 100)
      TEXT = TEXT : "**VP*AB-" : REM(M * L * 7, 1000) : "-X~"
   NEXT L
   MESSAGES(M) = TEXT : "CTT*" : (REM(M, 6) + 3) : "~"
NEXT M
CHECK = 0
FOR N = 1 TO 60000
   REST = MESSAGES(REM(N, 100) + 1)
   REC = ""
   LINES = 0
   TOTAL = 0
   LOOP
      P = INDEX(REST, "~", 1)
   UNTIL P = 0 DO
      SEGMENT = REST[1, P - 1]
      REST = REST[P + 1, LEN(REST)]
      TAG = FIELD(SEGMENT, "*", 1)
      BEGIN CASE
         CASE TAG = "BEG"
            REC<1> = FIELD(SEGMENT, "*", 4)
            YMD = FIELD(SEGMENT, "*", 6)
            REC<2> = YMD[5,2] : "/" : YMD[7,2] : "/" : YMD[3,2]
         CASE TAG = "N1"
            WHO = FIELD(SEGMENT, "*", 3)
            SURNAME = FIELD(WHO, ",", 1)
            AFTER = COL2() + 1
            REC<3> = TRIM(WHO[AFTER, 99]) : " " : SURNAME
         CASE TAG = "PO1"
            LINES = LINES + 1
            PART = FIELD(SEGMENT, "*", 8)
            IF PART[1,3] = "AB-" THEN PART = PART[4, INDEX(PART, "-", 2) - 4]
            REC<4,LINES> = PART
            TOTAL = TOTAL + FIELD(SEGMENT, "*", 3) * FIELD(SEGMENT, "*", 5)
         CASE TAG = "CTT"
            IF FIELD(SEGMENT, "*", 2) # LINES THEN STOP
      END CASE
   REPEAT
   CHECK = REM(CHECK * 3 + TOTAL + LEN(REC) + SEQ(REC[REM(N, 30) + 1, 1]), 1000003)
NEXT N
PRINT CHECK
END
