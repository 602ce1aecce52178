* SMA:101 4.7, SMA:101 4.4
* A COMMON variable passed as an argument has two names.
* Open: whether arguments are shared or copied
COMMON TOTAL
TOTAL = 1
CALL BUMP(TOTAL)
PRINT TOTAL
