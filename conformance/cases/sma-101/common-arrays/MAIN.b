* SMA:101 4.4
* An array in COMMON takes one position for each element.
* Open: how arrays lie in COMMON
COMMON GRID(2,2),AFTER
GRID(1,1) = 11; GRID(1,2) = 12; GRID(2,1) = 21; GRID(2,2) = 22; AFTER = 99
CALL FLAT
PRINT GRID(2,2):" ":AFTER
