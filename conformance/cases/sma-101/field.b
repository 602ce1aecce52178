* SMA:101 5.2
* FIELD splits at the first character of its delimiter.
* Open: positions that are zero, negative or fractional
S = "RED-GREEN--BLUE"
PRINT "[":FIELD(S,"-",1):"]"
PRINT "[":FIELD(S,"-",2):"]"
PRINT "[":FIELD(S,"-",3):"]"
PRINT "[":FIELD(S,"-",4):"]"
PRINT "[":FIELD(S,"-",5):"]"
PRINT "[":FIELD(S,"-+",2):"]"
PRINT "[":FIELD(S,"/",1):"]"
PRINT "[":FIELD(S,"/",2):"]"
END
