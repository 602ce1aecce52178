SUBROUTINE FIXED(MAT A)
DIM A(3)
A(3) = 1 ;* run-time error [B30]
RETURN
