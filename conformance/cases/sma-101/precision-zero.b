* SMA:101 4.4
* PRECISION 0 keeps whole numbers only.
* Open: whether a result is cut or rounded
PRECISION 0
PRINT 7/2
PRINT 9/10
PRINT -7/2
PRINT 100/7
PRINT 7/2*2
PRINT 7*2/2
END
