* SMA:101 5.2
* FIELD with a count, FIELDSTORE, their bracket forms, and MATCHFIELD.
T = "a*b*c*d"
PRINT FIELD(T,"*",2,2):" ":COL1():" ":COL2():" ":FIELD(T,"*",3,9):" ":T["*",1,2]:" [":FIELD(T,"*",5,2):"]"
PRINT FIELDSTORE(T,"*",2,2,"X*Y*Z"):" ":FIELDSTORE(T,"*",2,2,"X"):" ":FIELDSTORE(T,"*",2,0,"X*Y")
PRINT FIELDSTORE(T,"*",2,-2,"X"):" ":FIELDSTORE(T,"*",6,1,"X"):" ":FIELDSTORE("","*",2,1,"X")
T["*",4,1] = "Z"; PRINT T
FOR N = 1 TO 5; PRINT "[":MATCHFIELD("AB123-45-6","0A0N'-'0X",N):"]":; NEXT N
PRINT
PRINT MATCHFIELD("a=b=c","0X=0X",1):" ":MATCHFIELD("123X","0N0X",1):" [":MATCHFIELD("AB","2N",1):"]"
PRINT MATCHFIELD("AB","2N":@VM:"1A1A",2):("Hello" MATCHES "...'ll'..."):("Help" MATCHES "...'ll'...")
