* SMA:101 3.2
* Whole numbers are exact across the signed 64-bit range.
* Open: numbers of more than 14 digits
F = 1
FOR I = 1 TO 20
   F = F*I
NEXT I
PRINT F
PRINT F/20
PRINT REM(F+7,1000)
TOP = "9223372036854775807"
PRINT TOP-1
PRINT 0-TOP
PRINT TOP-1 LT TOP
PRINT 3037000499*3037000499
