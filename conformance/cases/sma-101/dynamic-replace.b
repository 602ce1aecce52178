* SMA:101 4.3, SMA:101 5.3
* Replacing overwrites a whole element and pads to reach a new one.
* Open: positions that are zero, negative or fractional
INCLUDE support MARKS
A = "A":VM:"B":SM:"C":AM:"D"
R = REPLACE(A,1,0,0,"Z"); GOSUB 900
R = REPLACE(A,1,2,0,"Z"); GOSUB 900
R = REPLACE(A,1,2,2,""); GOSUB 900
R = A; GOSUB 900
R<4,2,3> = "Z"; GOSUB 900
R = "A"; R<3,2> = "Z"; GOSUB 900
R<2> = "X":AM:"Y"; GOSUB 900
R<1> = R<3>; GOSUB 900
R = "A":AM:"B"; R<2> = R; GOSUB 900
R<0> = "Z"; GOSUB 900
