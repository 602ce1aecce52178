* SMA:101 4.4
* CLEAR sets every variable to zero.
* Open: whether CLEAR reaches COMMON
COMMON SHARED
DIM V(2)
A = "TEXT"; B = 4; SHARED = 9
MAT V = "Q"
PRINT A:B:SHARED:V(2)
CLEAR
PRINT "[":A:"]"
PRINT "[":B:"]"
PRINT "[":SHARED:"]"
PRINT "[":V(2):"]"
END
