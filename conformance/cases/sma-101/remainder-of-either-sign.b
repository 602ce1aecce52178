* SMA:101 2.3, SMA:101 5.1
* A remainder by a constant is what is left of the whole quotient, whatever the dividend's sign.
* Open: the result for a negative argument
SIZES = "0,1,-1,6,-7,2147483648,-2147483649,9223372036854775807,-9223372036854775807"
FOR I = 1 TO 9
   N = INT(FIELD(SIZES, ",", I))
   PRINT REM(N, 2) : " " : REM(N, 7) : " " : REM(N, 4096) : " " : REM(N, 1000003) : " " : REM(N, 4294967311)
NEXT I
END
