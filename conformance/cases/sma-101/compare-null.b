* SMA:101 3.3
* Null and a bare sign or point compare as text.
* Open: how null compares
E = ""
PRINT E = 0
PRINT E # 0
PRINT E = ""
PRINT E+0 = 0
PRINT "-" = 0
PRINT "." = 0
PRINT "+" = "-"
PRINT E = " "
END
