* SMA:101 5.2
* A string can hold any byte.
* Open: whether a string may hold a segment mark
S = ""
FOR I = 0 TO 255
   S = S:CHAR(I)
NEXT I
T = 0
FOR I = 1 TO LEN(S)
   T = T+SEQ(S[I,1])
NEXT I
PRINT LEN(S):" ":T
PRINT SEQ(""):" ":SEQ("AZ"):" ":SEQ(42)
