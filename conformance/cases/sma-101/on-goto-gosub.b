* SMA:101 4.6, SMA:101 4.7
* ON with an index outside its list goes to the next statement.
* Open: an index outside the list
FOR I = -1 TO 3
   W = "NONE"
   ON I GOSUB 10,20
   PRINT I:" ":W
NEXT I
ON 0 GOTO 30,40
PRINT "BELOW"
ON 3 GOTO 30,40
PRINT "ABOVE"
ON 2 GOTO 30,40
30 PRINT "THIRTY"
40 PRINT "FORTY"
STOP
10 W = "TEN"
RETURN
20 W = "TWENTY"
RETURN
END
