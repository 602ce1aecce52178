* SMA:101 3.2, SMA:101 4.4
* Each result is cut to four places by default.
* Open: whether a result is cut or rounded
PRINT 2/3
PRINT 5/9
PRINT 22/7
PRINT -2/3
PRINT 1/16
PRINT 1/32
PRINT 1/3*3
PRINT 1.2345*1.2345
PRINT 0.005*0.01
END
