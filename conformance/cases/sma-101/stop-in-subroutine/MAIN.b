* SMA:101 4.12
* STOP in a subroutine ends its caller too.
CALL LEAVE
PRINT "NEVER"
