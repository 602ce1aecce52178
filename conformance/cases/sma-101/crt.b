* SMA:101 4.11
* CRT and PRINT share the terminal's line and its tab stops.
* Open: the width of a tab stop
CRT "AB":
PRINT "CD",1.5 "R2":
CRT "","E"
CRT
PRINT STR("X",18),"F"
