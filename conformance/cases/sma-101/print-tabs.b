* SMA:101 4.11
* A comma moves to the next tab stop, and a colon holds the line.
* Open: the width of a tab stop
PRINT "AB","C"
PRINT 1,22,333
PRINT "ABCDEFGHIJKLMNOPQRST","U"
PRINT "ONE":
PRINT "TWO"
PRINT
PRINT "LAST"
END
