* SMA:101 4.4
* Up to 14 places are kept exactly, whatever the size of the whole part.
PRECISION 14
A = 123456789.00000000000001
B = 7
PRINT 22 / B
PRINT A * A
PRINT A * 1000000000 / B
PRINT SQRT(A * 10000)
PRINT EXP(1) : " " : LN(B)
