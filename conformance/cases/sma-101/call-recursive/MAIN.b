* SMA:101 4.7
* Each call of a subroutine has its own variables.
* Open: how deep calls may go
CALL FIB(20,F)
PRINT F
