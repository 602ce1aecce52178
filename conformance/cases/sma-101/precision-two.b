* SMA:101 4.4, SMA:101 3.3
* The precision applies to constants, text and comparisons.
* Open: whether a result is cut or rounded
PRECISION 2
PRINT 1.239+0
PRINT "1.239"*10
PRINT "1.231" = "1.239"
PRINT SQRT(2)
PRINT 1234 "R24"
PRINT OCONV(1234,"MR3")
