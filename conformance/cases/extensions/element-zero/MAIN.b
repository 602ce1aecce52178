* SMA:101 4.4
* Options: --flavor universe
* Arrays have an element 0, which MAT leaves alone, and a parameter takes its caller's size.
COMMON /T/ READY, V(2), AFTER
DIM SMALL(3), GRID(2, 2)
IF NOT(READY) THEN V(0) = 1
SMALL(0) = 9; GRID(0, 0) = "Z"
MAT SMALL = 5; MAT V = 6
PRINT READY : V(0) : V(1) : AFTER : SMALL(0) : SMALL(3) : GRID(0, 0)
CALL ENDS(MAT V)
PRINT GRID(0, 1) ;* run-time error [B17]
