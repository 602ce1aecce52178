* SMA:301 4.9
* Vendors have their own spellings of credit signs, a short year, letters with digits, and a fill.
PRINT OCONV(-123456,"MD2,-"):"|":OCONV(5,"MD2-"):"|":OCONV(-5,"MD2<"):"|":OCONV(-5,"MD2-$")
PRINT 12 "R-##"
PRINT OCONV(6688,"DY2"):" ":OCONV(6688,"DY4"):" ":OCONV("Ab-1","MCAN"):" ":OCONV("Ab-1","MC/AN")
PRINT FMT(7,"3\0R"):" ":FMT(7,"2/0R"):" ":FMT(7,"3/R")
