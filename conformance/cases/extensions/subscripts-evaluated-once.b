* SMA:101 4.3
* An assignment that also reads its target works out the subscripts once.
DIM A(9), B(9); MAT A = 0; R = ""
FOR I = 1 TO 9; B(I) = I; NEXT I
FOR I = 1 TO 200
   A(RND(9) + 1) += 1
   R<RND(9) + 1> := "*"
   B(RND(9) + 1)<2> = I
NEXT I
TOTAL = 0
FOR I = 1 TO 9; TOTAL += A(I); PRINT B(I)<1>:; NEXT I
PRINT " ":TOTAL:" ":COUNT(R,"*")
