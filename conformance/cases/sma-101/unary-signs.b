* SMA:101 2.3, SMA:101 2.8
* A leading minus ranks as subtraction, and a sign may follow any operator.
* Open: the rank of a sign
X = 3
PRINT -X^2
PRINT (-X)^2
PRINT 2*-X
PRINT 2--X
PRINT 2^-2
PRINT -X+5
PRINT 12/-X*2
