* SMA:101 3.2
* A decimal stays exact while it grows from small to very large.
* Open: numbers of more than 14 digits
X = 1.0001
FOR I = 1 TO 45
   X = X*2.5
   IF REM(I,9) = 0 THEN PRINT X
NEXT I
