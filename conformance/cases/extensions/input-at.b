* SMA:101 4.11
* INPUT @ shows the old value, asks until the reply fits its mask, and heeds INPUTNULL and INPUTTRAP.
INPUT @(5,2) DAY "D2/"; PRINT "=":DAY
INPUT @(5,2) DAY "D2/"; PRINT "=":DAY
N = 7; INPUT @(5,2) N "R2,"; PRINT "=":N
INPUTNULL "~"; T = "old"; INPUT @(5,2) T; PRINT "=":T
INPUTTRAP "?X" GOSUB 10, 20
PRINT "asking"
INPUT @(5,2) T
PRINT "not reached"
10 PRINT "help"; RETURN
20 INPUTERR "bye"; PRINT
