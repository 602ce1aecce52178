* SMA:101 4.10
* Site: WHO
* One process can hold every lock from 1 to 64, and take each again after freeing it.
FOR PASS = 1 TO 2
   HELD = 0
   FOR N = 1 TO 64
      LOCK N ELSE HELD = HELD - 1
      HELD = HELD + 1
   NEXT N
   FOR N = 1 TO 64
      UNLOCK N
   NEXT N
   PRINT HELD
NEXT PASS
END
