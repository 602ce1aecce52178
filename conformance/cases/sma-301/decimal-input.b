* SMA:301 4.9
* On input MR scales up to a whole number.
* Open: data that a code cannot read
PRINT ICONV("1,234.5","MR2")
PRINT ICONV("$12","ML2")
PRINT ICONV("-0.07","MR2")
PRINT ICONV("1.239","MR2")
PRINT ICONV("1.5","MR13")
PRINT "[":ICONV("LOTS","MR2"):"]"
