* SMA:101 4.7
* Each feature of one vendor draws one error, at its first use.
X = ORDER->TOTAL ;* compile-time error
ORDER->SAVE()
IF OPENSOCKET("HOST", 1, 0, 0, H) THEN ;* compile-time error
   Y = CLOSESOCKET(H)
END
BEGIN TRANSACTION ;* compile-time error
   COMMIT
END TRANSACTION
CALL !SORT(X) ;* compile-time error
DEFC INT CFUN(INT) ;* compile-time error
X = CFUN(1)
