* SMA:101 4.7
* An element passed beside its array is still part of it.
* Open: whether arguments are shared or copied
DIM A(2)
MAT A = 1
CALL REFILL(MAT A,A(2))
PRINT A(1):" ":A(2)
