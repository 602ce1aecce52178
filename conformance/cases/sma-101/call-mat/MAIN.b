* SMA:101 4.7
* MAT passes a whole array, which may take another shape.
* Open: whether arguments are shared or copied
DIM A(6)
FOR I = 1 TO 6
   A(I) = I
NEXT I
CALL CORNER(MAT A,X)
PRINT X:" ":A(3)
