* SMA:101 2.10, SMA:101 5.4
* Each family of codes that needs no file, in both directions where it has two.
PRINT OCONV(366,"D4-"):" ":ICONV("12-31-1968","D")
PRINT OCONV("A.B.C","G2.1"):" ":OCONV("FOUR","L"):" ":OCONV("Mixed 9","MCU")
PRINT OCONV(725,"ML2(*6)"):" ":OCONV(725,"MR2(*6)"):" ":ICONV("7.25","MR2")
PRINT OCONV(3660,"MT"):" ":ICONV("01:01","MT")
PRINT OCONV("Z1","MX"):" ":ICONV("5A31","MX")
PRINT OCONV("Z1","P(1A1N)"):"/":OCONV("1Z","P(1A1N)"):"/":OCONV(4,"R4,6"):"/":OCONV(7,"R4,6"):"/"
END
