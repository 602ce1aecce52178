* SMA:101 2.5, SMA:101 3.3
* Unless both sides are numbers, bytes are compared from the left.
* Open: which text is numeric
PRINT "10" LT "9A"
PRINT "AB" LT "ABC"
PRINT "B" GT "ABC"
PRINT "a" GT "Z"
PRINT "A " = "A"
PRINT CHAR(254) GT "z"
PRINT 10 LT "9 "
PRINT "" LT -5
PRINT "1E3" = 1000
