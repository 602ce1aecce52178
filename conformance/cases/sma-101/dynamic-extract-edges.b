* SMA:101 2.7, SMA:101 5.3
* Zero, negative, fractional and missing positions.
* Open: positions that are zero, negative or fractional
INCLUDE support MARKS
A = "A":VM:"B":AM:"C"
R = A<0>; GOSUB 900
R = A<0,2>; GOSUB 900
R = A<1,0,1>; GOSUB 900
R = A<-1>; GOSUB 900
R = A<2.9>; GOSUB 900
R = A<3>; GOSUB 900
R = A<2,2>; GOSUB 900
R = A<1,2,2>; GOSUB 900
