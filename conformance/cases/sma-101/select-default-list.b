* SMA:101 4.8
* SELECT and READNEXT need not name their list.
* Open: READNEXT's value number in a plain list
A = "K1":CHAR(254):"K2"
SELECT A
A = "CHANGED"
10 READNEXT ID,POSITION ELSE PRINT "SPENT AT ":ID; STOP
PRINT ID:" ":POSITION
GOTO 10
