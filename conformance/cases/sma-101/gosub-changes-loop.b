* SMA:101 4.7, SMA:101 4.6
* A GOSUB may change the counter and the limit of the loop that calls it.
* Open: when the limit and step are evaluated
N = 4
FOR I = 1 TO N
   PRINT I
   IF I = 2 THEN GOSUB 10
NEXT I
STOP
10 I = "4.5"; N = 7
   RETURN
