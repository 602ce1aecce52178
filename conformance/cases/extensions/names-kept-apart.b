* SMA:101 2.2
* By default, case tells names apart. No word of an extension is reserved.
TOTAL = 1; total = 2; TAX.RATE_2$ = 3
INS = 4; DEL = 5; EXIT = 6; CONTINUE = 7; FUNCTION = 8; CLOSE = 9
DIM CONVERT(1); CONVERT(1) = "A"; SWAP = "B"; COMMIT = "C"; IN = "D"; IN := "E"
DEBUG = "R#2"; DATE = DATE() > 0
PRINT TOTAL:total:TAX.RATE_2$:INS:DEL:EXIT:CONTINUE:FUNCTION:CLOSE
PRINT CONVERT(1):SWAP:COMMIT:IN:DATE DEBUG
