* SMA:101 4.6
* The step is evaluated on every pass, and its sign sets the direction.
* Open: when the limit and step are evaluated
S = 1
FOR I = 1 TO 20 STEP S
   PRINT I:" ":
   S = S*2
NEXT I
PRINT "/"
FOR D = -1 TO 1 STEP 2
   FOR I = 2 TO 2+D*2 STEP D
      PRINT I:
   NEXT I
NEXT D
PRINT
