* SMA:101 4.4
* PRECISION 6 keeps six places.
* Open: whether a result is cut or rounded
PRECISION 6
PRINT 2/3
PRINT 1/7
PRINT 1/64
PRINT 1/128
PRINT 355/113
PRINT 0.001*0.001
END
