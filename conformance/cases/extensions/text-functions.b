* SMA:101 5.2
* The vendors' functions and statements that rewrite text.
INCLUDE support MARKS
PRINT CHANGE("AAAA","AA","B"):" ":CHANGE("a-b-c-d","-","+",1,2):" ":CHANGE("ab","","x")
PRINT EREPLACE("ab","","x"):" ":SWAP("to be","be","")
PRINT CONVERT("abca","XY","abcd"):" ":UPCASE("a1z"):DOWNCASE("A1Z"):LCASE("Q")
X = "1,234.50"; CONVERT ",." TO "." IN X; PRINT X
R = "aa":AM:"aa"; SWAP "a" WITH "bc" IN R<2>; GOSUB 900
T = "..a..b.."
PRINT TRIM(T,"."):" ":TRIM(T,".","A"):" ":TRIM(T,".","B"):" ":TRIM(T,".","L"):" ":TRIM(T,".","T")
PRINT "[":TRIMF(" a "):"][":TRIMB(" a "):"][":TRIM(CHAR(9):" a ","","F"):"][":TRIMB("  "):"]"
PRINT DQUOTE(1):SQUOTE(2):QUOTE(""):LEFT("abc",2):RIGHT("abc",2)
PRINT SOUNDEX("Robert"):SOUNDEX("Ashcraft"):SOUNDEX("Tymczak"):SOUNDEX("Pfister"):SOUNDEX("1")
PRINT COMPARE("10","9"):" ":COMPARE("10","9","R"):" ":COMPARE("A","A"):" ":ISNULL(@NULL):ISNULL("")
R = FOLD("the quick brown  elephants",5); GOSUB 900
