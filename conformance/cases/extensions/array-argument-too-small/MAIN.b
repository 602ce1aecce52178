* SMA:101 4.7
* An array that was sized at run time must be as large as the parameter that takes it.
N = 2
DIM A(N)
CALL FIXED(MAT A)
