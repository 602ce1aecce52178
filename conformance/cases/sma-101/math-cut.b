* SMA:101 5.1
* Functions are cut to the precision, without losing results that are exact.
* Open: whether a result is cut or rounded
PRINT SIN(30):" ":COS(60):" ":TAN(45):" ":SIN(180):" ":COS(90)
PRINT SIN(45):" ":SIN(-45)
PRINT EXP(0):" ":EXP(1):" ":LN(1):" ":LN(10)
PRINT SQRT(2):" ":SQRT(0.25):" ":SQRT(1.21)
