* SMA:101 4.4
* One subscript names the first column of a matrix.
DIM D(2,3); MAT D = "-"
D(2) = "X"
PRINT D(1,2):D(2,1):D(2)
