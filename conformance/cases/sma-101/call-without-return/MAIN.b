* SMA:101 4.7
* A subroutine that reaches its END ends the run.
* Open: a subroutine with no RETURN
CALL LAST
PRINT "NEVER"
