* SMA:301 4.4
* A date with no year is in this one.
* Open: a date with no year
PRINT OCONV(ICONV("7/4","D"),"D4/") = "07/04/":OCONV(DATE(),"DY")
