* SMA:101 4.4
* A DIM whose size is not constant runs when it is reached, and keeps the elements that still fit.
N = 2
DIM A(N), GRID(N, N + 1)
A(1) = "ONE"; A(2) = "TWO"
DIM A(N + 1)
PRINT A(2)
PRINT A(3) ;* warning [B10]
MAT GRID = 0
GRID(2, 1) = 21
CALL CORNER(MAT GRID, 2, 3)
PRINT GRID(2, 3)
CALL FIXED(MAT A)
DIM A(1)
PRINT A(1)
PRINT A(N) ;* run-time error [B17]
