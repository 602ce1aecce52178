* SMA:101 4.7
* Two parameters given one variable are one variable.
* Open: whether arguments are shared or copied
X = 1
CALL BOTH(X,X)
PRINT X
X = 1; Y = 1
CALL BOTH(X,Y)
PRINT X:" ":Y
