* SMA:101 2.9
* Halves round away from zero, and no digit count means no rounding.
* Open: the formatting of text, of halves, and of data that does not fit
PRINT 2.5 "R0":" ":(-2.5) "R0"
PRINT 0.125 "R2":" ":(-0.125) "R2"
PRINT 999.995 "R2,"
PRINT "[":1.2345 "R#8":"]"
PRINT 0.25 "R2Z"
PRINT (-3) "R2$"
