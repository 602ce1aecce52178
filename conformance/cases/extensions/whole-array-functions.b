* SMA:101 5.3
* Functions and statements that go through all of a dynamic array.
INCLUDE support MARKS
A = 1:VM:2:SM:3:AM:"X":VM:.5
R = LOWER(1:AM:2:VM:3); GOSUB 900
R = RAISE(R); GOSUB 900
R = SUM(A); GOSUB 900
R = SUM(R); GOSUB 900
PRINT SUM(R):" ":SUMMATION(A):" ":SUM(""):" ":MAXIMUM(A):" ":MINIMUM(A):" [":MAXIMUM("X"):"]"
R = SORT("b":VM:"a":AM:9:AM:10); GOSUB 900
R = "A":AM:"B"; INS "X" BEFORE R<2>; INS "Y" BEFORE R<3,1>; DEL R<1>; GOSUB 900
FIND 3 IN A SETTING F, V, S THEN PRINT F:V:S
FIND "Y" IN A SETTING F ELSE PRINT "no ":F
FINDSTR "an" IN "ant":VM:"bee":AM:"fan", 2 SETTING F, V THEN PRINT F:V
DIM MAX(2)
MAX(2) = "an array wins"; PRINT MAX(2)
