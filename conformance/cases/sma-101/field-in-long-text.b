* SMA:101 5.2
* FIELD, INDEX and DCOUNT of long text give the same results in any order, and after any change.
LIST = 1
FOR I = 2 TO 300; LIST = LIST : "," : I; NEXT I
WRONG = 0
FOR I = 1 TO 300
   N = I; GOSUB 10
NEXT I
FOR I = 300 TO 1 STEP -1
   N = I; GOSUB 10
NEXT I
FOR I = 1 TO 300
   N = REM(I * 77, 300) + 1; GOSUB 10
NEXT I
PRINT WRONG : " " : DCOUNT(LIST, ",") : " " : INDEX(LIST, ",", 300) : " " : FIELD(LIST, ",", 301) : "."
PRINT FIELD(LIST, ",", 200)
LIST = LIST : ",END"
PRINT DCOUNT(LIST, ",") : " " : FIELD(LIST, ",", 200)
LIST = INSERT(LIST, 1, 0, 0, "A,B")
PRINT FIELD(LIST, ",", 200) : " " : DCOUNT(LIST, CHAR(254)) : " " : DCOUNT(LIST, ",")
STOP
10 IF FIELD(LIST, ",", N) # N THEN WRONG = WRONG + 1
IF N < 300 AND INDEX(LIST, ",", N) # COL2() THEN WRONG = WRONG + 1
RETURN
END
