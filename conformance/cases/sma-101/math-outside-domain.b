* SMA:101 5.1
* SQRT and LN give zero where they are not defined.
* Open: the result for a negative argument
N = -4
PRINT SQRT(N)
PRINT LN(N)
PRINT LN(N+4)
