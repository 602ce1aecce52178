* SMA:101 5.3
* DELETE removes an element and one mark, or nothing if there is no such element.
* Open: positions that are zero, negative or fractional
INCLUDE support MARKS
A = "A":VM:"B":SM:"C":AM:"D":AM:"E"
R = DELETE(A,1,0,0); GOSUB 900
R = DELETE(A,3,0,0); GOSUB 900
R = DELETE(A,1,2,0); GOSUB 900
R = DELETE(A,1,2,1); GOSUB 900
R = DELETE(A,2,1,0); GOSUB 900
R = DELETE(A,4,0,0); GOSUB 900
R = DELETE(A,2,2,0); GOSUB 900
R = DELETE(A,-1,0,0); GOSUB 900
R = DELETE(A,0,0,0); GOSUB 900
R = DELETE("ONLY",1,0,0); GOSUB 900
