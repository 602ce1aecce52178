* SMA:101 4.7
* A function runs where its call stands, takes variables and arrays by reference, and may recurse.
DEFFUN FACTORIAL(N)
DEFFUN BUMP(N) CALLING "ADD.ONE"
DEFFUN TOTAL(MAT LIST)
DIM LIST(3)
PRINT FACTORIAL(20)
N = 1
PRINT N : " " : BUMP(N) : " " : N : " " : BUMP((N)) : " " : N
MAT LIST = 4
PRINT TOTAL(MAT LIST)
PRINT (IF N = 2 THEN "SPARED" ELSE BUMP(N)) : " " : N
PASSES = 0
FOR I = 1 TO FACTORIAL(N)
   PASSES += 1
   N = 3
NEXT I
PRINT PASSES
PRINT "[" : FACTORIAL(-1) : "]"
CALL FACTORIAL(RESULT, 5)
PRINT RESULT
