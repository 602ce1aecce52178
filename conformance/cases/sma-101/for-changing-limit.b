* SMA:101 4.6
* The body of a FOR may change its limit and its counter.
* Open: when the limit and step are evaluated
N = 2
S = ""
FOR I = 1 TO N
   S = S:"/":I
   N = 4
NEXT I
PRINT "[":S:"]"
PRINT N
N = 6
S = ""
FOR I = 1 TO N
   S = S:"/":I
   N = N-1
NEXT I
PRINT "[":S:"]"
PRINT N
S = ""
FOR I = 1 TO 9
   S = S:"/":I
   I = I+2
NEXT I
PRINT "[":S:"]"
END
