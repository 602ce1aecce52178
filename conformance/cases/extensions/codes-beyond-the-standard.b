* SMA:101 5.4
* Ordered dates, other bases, formats that start with a width, and STATUS() after a conversion.
D = 6668 ;* 3 April 1986
PRINT OCONV(D,"D4-YMD"):" ":OCONV(D,"D2/E"):" ":OCONV(D,"DMY"):" ":OCONV(D,"DYJ")
PRINT OCONV(D,'DMDY[A3,Z", ",4]'):"|":OCONV(D,"DWAMADL"):"|":OCONV(D,"DWB")
PRINT OCONV(D,'DYMD["","",""]'):" ":OCONV(D,"D/[Z,Z,2]"):" ":OCONV("N/A","D-YMD")
PRINT ICONV("3/4/86","D/E"):" ":ICONV("86-04-03","D-YMD"):" ":ICONV("19860403","DYMD"):" ":ICONV("3 Apr 86","D/E")
PRINT OCONV(5,"MB"):" ":OCONV(64,"MO"):" ":ICONV(777,"MO"):" ":OCONV("AB","MX0C"):" ":OCONV("A","MB0C"):" ":ICONV("101102","MO0C")
PRINT OCONV("a":@AM:CHAR(9),"MCP"):" ":OCONV("a-1","MCB"):" ":OCONV(3661,"MTS."):" ":ICONV("1.01","MT.")
PRINT "[":FMT("ab","5R"):"][":FMT("ab","5L"):"][":FMT(7,"3'0'R"):"][":FMT(1234.5,"10*R2,"):"]"
PRINT CONVERT(@TM,"|",FMT("abcde","3L"):" ":FMT("to be or","5T"):" ":FMT("abcde","3U"))
X = ICONV("2/30/86","D"); PRINT STATUS():
X = ICONV("2/3/86","D"); PRINT STATUS():
X = OCONV(1,"Q"); PRINT STATUS() ;* warning [B13]
