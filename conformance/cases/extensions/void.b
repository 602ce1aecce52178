* SMA:101 4.7
* VOID calls a function for its effect alone.
DEFFUN BUMP(N)
K = 1
VOID BUMP(K)
VOID = K
PRINT VOID
END
FUNCTION BUMP(N)
N += 1
RETURN (0)
