* SMA:101 5.1
* Bits, hexadecimal, angles and arithmetic of any length.
PRINT BITAND(12,10):" ":BITOR(12,10):" ":BITXOR(12,10):" ":BITNOT(6):" ":BITNOT(6,0)
PRINT BITSET(0,32):" ":BITRESET(7,1):" ":BITTEST(4,2):BITTEST(4,1):BITTEST(4,99)
PRINT DTX(255):" ":DTX(10,4):" ":DTX(-1):" ":DTX(0):" ":XTD("ff"):" [":XTD("G"):"]"
PRINT DIV(7,2):" ":IDIV(-7,2):" ":NEG(3):" ":MIN(10,9):" ":MAX("A","B")
PRINT ASIN(.5):" ":ACOS(.5):" ":ATAN(-1):" ":ACOS(-1):" ":ASIN(2)
PRINT SADD("99999999999999999999999","1"):" ":SSUB("0.1","0.100000001")
PRINT SMUL("18446744073709551616","18446744073709551616")
PRINT SMUL("1.50","-2"):" ":SDIV(2,3):" ":SDIV(1,8,2):" ":SDIV("1.5",".05"):" ":SADD("","")
PRINT SCMP("1.00000001",1):SCMP("2.0",2):SCMP(-1,0)
PRINT SDIV(1,0) ;* warning [B24]
PRINT SADD("X",1) ;* warning [B16]
