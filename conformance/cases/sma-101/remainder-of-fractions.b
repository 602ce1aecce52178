* SMA:101 5.1
* REM accepts fractions.
* Open: the result for a negative argument
PRINT REM(7.5,2)
PRINT REM(-7.5,2)
PRINT REM(1,0.3)
PRINT REM(6,1.5)
