* SMA:101 5.1
* The mathematical functions, with angles in degrees.
* Open: whether a result is cut or rounded
PRINT SIN(30) "R2"
PRINT SIN(90) "R2"
PRINT SIN(270) "R2"
PRINT COS(60) "R2"
PRINT COS(180) "R2"
PRINT TAN(45) "R2"
PRINT EXP(1) "R2"
PRINT LN(10) "R2"
PRINT PWR(2,5) "R1"
PRINT SQRT(144)
PRINT SQRT(7)
END
