* SMA:101 4.6
* The counter ends one step past the limit.
* Open: the value of the counter after its loop
FOR I = 1 TO 3
NEXT I
FOR J = 10 TO 1 STEP -4
NEXT J
FOR K = 5 TO 1
NEXT K
FOR L = 0 TO 1 STEP 0.3
NEXT L
FOR M = 1 TO 9 UNTIL M = 4
NEXT M
PRINT I:" ":J:" ":K:" ":L:" ":M
