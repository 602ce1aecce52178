* Prints a figure from STOCK, for another program to capture.
OPEN "STOCK" TO STOCK ELSE STOP
READV RATE FROM STOCK, "S1", 2 ELSE RATE = 0
PRINT "RATE " : RATE
END
