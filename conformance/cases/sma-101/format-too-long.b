* SMA:101 2.9, SMA:101 3.6
* Data longer than its mask loses the end away from the justification.
* Open: the formatting of text, of halves, and of data that does not fit
PRINT 12345 "R#3"
PRINT 12345 "L#3"
PRINT "PLANET" "#4"
PRINT 1234.5 "R2#5"
