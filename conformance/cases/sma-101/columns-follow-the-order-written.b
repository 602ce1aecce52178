* SMA:101 5.2, SMA:101 5.3
* COL2() answers for a FIELD in an earlier argument of the same function.
* Open: the order in which arguments are evaluated
PRINT REPLACE(FIELD("A,BC",",",1),1,0,0,COL2())
