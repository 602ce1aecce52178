* SMA:101 4.7
* Routines after the first in an item have their own variables, labels and precision.
X = 1
CALL DOUBLE(X)
GOSUB 10
PRINT THIRD(X) : " " : X / 3
STOP
10 PRINT X
RETURN
END
SUBROUTINE DOUBLE(N)
X = N * 2
GOTO 10
10 N = X
RETURN
END
FUNCTION THIRD(N)
PRECISION 9
RETURN N / 3
END
