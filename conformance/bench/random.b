* Long dynamic arrays read at random, as look-up tables.
NAMES = ""
PRICES = ""
FOR I = 1 TO 20000
   NAMES<-1> = "PART " : I * 7
   PRICES<1,-1> = REM(I * 131, 9973)
NEXT I
SEED = 1
CHECK = 0
FOR I = 1 TO 6000000
   SEED = REM(SEED * 1021 + 7, 2000003)
   P = REM(SEED, 20000) + 1
   CHECK = REM(CHECK + LEN(NAMES<P>) * PRICES<1,P>, 1000003)
NEXT I
PRINT CHECK
END
