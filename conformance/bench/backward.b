* Long dynamic arrays read from the last element to the first.
CHECK = 0
FOR PASS = 1 TO 40
   IDS = ""
   REC = "HISTORY"
   FOR I = 1 TO 20000
      IDS<-1> = "P" : I * 7
      REC<2,-1> = REM(I * PASS, 97)
   NEXT I
   FOR I = 20000 TO 1 STEP -1
      CHECK = REM(CHECK * 3 + LEN(IDS<I>) * REC<2,I>, 1000003)
   NEXT I
NEXT PASS
PRINT CHECK
END
