* SMA:101 5.1
* RND reaches every value below the size of its argument.
* Open: the result for a negative argument
DIM SEEN(4)
MAT SEEN = 0
FOR I = 1 TO 1000
   SEEN(RND(-4)+1) = 1
NEXT I
PRINT SEEN(1):SEEN(2):SEEN(3):SEEN(4)
PRINT RND(0)
