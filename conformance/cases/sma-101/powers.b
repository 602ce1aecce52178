* SMA:101 2.3, SMA:101 5.1
* Whole powers are exact and others are cut to the precision.
* Open: whether a result is cut or rounded
PRINT 2^62
PRINT 3^39
PRINT (-2)^3
PRINT 7^0
PRINT 1.5^2
PRINT 9^0.5
PRINT PWR(2,0.5)
PRINT PWR(10,-3)
