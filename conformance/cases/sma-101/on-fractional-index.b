* SMA:101 4.6
* ON cuts a fraction off its index.
* Open: positions that are zero, negative or fractional
N = 2.9
ON N GO 10,20,30
10 PRINT "ONE"; STOP
20 PRINT "TWO"; STOP
30 PRINT "THREE"
