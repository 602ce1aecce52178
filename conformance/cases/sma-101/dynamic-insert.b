* SMA:101 5.3
* INSERT puts an element ahead of the one named.
* Open: positions that are zero, negative or fractional
EQU AM TO CHAR(254), VM TO CHAR(253), SM TO CHAR(252)
A = "A":VM:"B":AM:"C"
R = INSERT(A,1,0,0,"Z")
GOSUB 900
R = INSERT(A,2,0,0,"Z")
GOSUB 900
R = INSERT(A,1,2,0,"Z")
GOSUB 900
R = INSERT(A,1,2,1,"Z")
GOSUB 900
R = INSERT(A,-1,0,0,"Z")
GOSUB 900
R = INSERT(A,1,-1,0,"Z")
GOSUB 900
R = INSERT(A,0,0,0,"Z")
GOSUB 900
R = INSERT(A,5,0,0,"Z")
GOSUB 900
R = INSERT(A,2,3,0,"Z")
GOSUB 900
R = A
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
