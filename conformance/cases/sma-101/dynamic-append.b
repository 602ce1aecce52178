* SMA:101 4.3, SMA:101 5.3
* Position -1 appends at its level.
* Open: positions that are zero, negative or fractional
EQU AM TO CHAR(254), VM TO CHAR(253), SM TO CHAR(252)
R = "A":AM:"B"
GOSUB 900
R<-1> = "C"
GOSUB 900
R<1,-1> = "D"
GOSUB 900
R<1,2,-1> = "E"
GOSUB 900
R = REPLACE(R,3,-1,0,"F")
GOSUB 900
R = REPLACE(R,-1,0,0,"G")
GOSUB 900
STOP
900 * PRINT R WITH ITS MARKS MADE VISIBLE
T = ""
FOR K = 1 TO LEN(R)
   C = R[K,1]
   IF C = CHAR(254) THEN C = "^"
   IF C = CHAR(253) THEN C = "]"
   IF C = CHAR(252) THEN C = CHAR(92)
   T = T:C
NEXT K
PRINT "(":T:")"
RETURN
END
