* SMA:101 5.3
* Elements of a long array are read rightly by position while it is copied, grown and cut at both ends.
LIST = ""; VALUES = ""; REC = "HEAD"
FOR I = 1 TO 400
   LIST<-1> = I; VALUES<1,-1> = I; REC<2,I> = I
NEXT I
FIRST = 1; LAST = 400; WRONG = 0
FOR PASS = 1 TO 40
   KEPT = LIST; KEPT.FIRST = FIRST
   IF REM(PASS, 3) THEN
      FIRST = FIRST - 1
      LIST = INSERT(LIST, 1, 0, 0, FIRST); VALUES = INSERT(VALUES, 1, 1, 0, FIRST)
      REC = INSERT(REC, 2, 1, 0, FIRST)
   END ELSE
      FIRST = FIRST + 1
      LIST = DELETE(LIST, 1, 0, 0); VALUES = DELETE(VALUES, 1, 1, 0); REC = DELETE(REC, 2, 1, 0)
   END
   LAST = LAST + 1
   LIST<-1> = LAST; VALUES<1,-1> = LAST; REC<2,-1> = LAST
   IF REM(PASS, 10) = 0 THEN LIST = LIST[1,99999] : ""
   FOR I = 1 TO LAST - FIRST + 1
      N = FIRST + I - 1
      IF LIST<I> # N OR VALUES<1,I> # N OR REC<2,I> # N THEN WRONG = WRONG + 1
      IF I < 300 AND KEPT<I> # KEPT.FIRST + I - 1 THEN WRONG = WRONG + 1
   NEXT I
   I = LAST - FIRST + 2
   IF LIST<I> : VALUES<1,I> : REC<2,I> : VALUES<I> : LIST<1,I> # "" THEN WRONG = WRONG + 1
NEXT PASS
PRINT WRONG : " " : FIRST : " " : LAST
END
