* SMA:101 2.7
* A substring is clipped to its string.
* Open: positions that are zero, negative or fractional
S = "PLANET"
PRINT "[":S[1,1]:"]"
PRINT "[":S[2,3]:"]"
PRINT "[":S[6,1]:"]"
PRINT "[":S[5,9]:"]"
PRINT "[":S[7,1]:"]"
PRINT "[":S[0,2]:"]"
PRINT "[":S[-2,3]:"]"
PRINT "[":S[3,0]:"]"
PRINT "[":S[3,-1]:"]"
E = ""
PRINT "[":E[1,3]:"]"
N = 120*10
PRINT "[":N[2,2]:"]"
END
