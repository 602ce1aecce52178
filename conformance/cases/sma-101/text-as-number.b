* SMA:101 2.3, SMA:101 3.2
* Text keeps its spelling until arithmetic cuts it to the precision.
* Open: whether a result is cut or rounded
A = "1.23459"; B = "007"
PRINT A:" ":B
PRINT A*1
PRINT B+0
PRINT 1.23459*10
PRINT "-.50"+0
PRINT "+3"*"2"
PRINT ""+1
PRINT "-"+"."+2
PRINT A:" ":B
