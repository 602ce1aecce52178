* SMA:101 2.12
* A range takes from its first count to its second, and is one element for MATCHFIELD.
PRINT ("12" MATCHES "1-3N"):("1234" MATCHES "1-3N"):("555-1234" MATCHES "3N-4N")
FOR I = 1 TO 3
  PRINT MATCHFIELD("AB12345","1-4A1-3N0N",I)
NEXT I
