* SMA:301 4.4
* D reads a date in several forms, and gives null for an impossible one.
* Open: data that a code cannot read
PRINT "[":ICONV("12/31/1967","D"):"]"
PRINT "[":ICONV("04/23/86","D"):"]"
PRINT "[":ICONV("4-23-1986","D2/"):"]"
PRINT "[":ICONV("23 APR 1986","D"):"]"
PRINT "[":ICONV("01/01/30","D"):"]"
PRINT "[":ICONV("12/31/29","D"):"]"
PRINT "[":ICONV("02/29/2000","D"):"]"
PRINT "[":ICONV("02/30/85","D"):"]"
PRINT "[":ICONV("02/29/1987","D"):"]"
PRINT "[":ICONV("NONSENSE","D"):"]"
PRINT "[":OCONV("04/23/86","DI"):"]"
END
