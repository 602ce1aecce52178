* Long dynamic arrays updated in place, with elements that change in length.
BALANCES = ""
REC = "LEDGER"
FOR I = 1 TO 20000
   BALANCES<I> = 0
   REC<2,I> = "NEW"
NEXT I
SEED = 1
FOR I = 1 TO 1500000
   SEED = REM(SEED * 1021 + 7, 2000003)
   P = REM(SEED, 20000) + 1
   BALANCES<P> = BALANCES<P> + REM(SEED, 997)
   REC<2,P> = "T" : SEED
NEXT I
CHECK = 0
FOR I = 1 TO 20000
   CHECK = REM(CHECK * 3 + BALANCES<I>, 1000003)
NEXT I
PRINT CHECK : " " : LEN(BALANCES) : " " : LEN(REC)
END
