* SMA:101 5.1
* REM takes the sign of the dividend.
* Open: the result for a negative argument
PRINT REM(17,5)
PRINT REM(15,5)
PRINT REM(3,8)
PRINT REM(0,4)
PRINT REM(-7,3)
PRINT REM(7,-3)
PRINT REM(-7,-3)
END
