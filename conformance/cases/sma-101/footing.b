* SMA:101 2.11, SMA:101 4.11
* The footing takes the last line of each page, the final one included.
* Open: when and how pages turn
HEADING "TOP"
FOOTING "FOOT'P2'"
FOR I = 1 TO 23
   PRINT I
NEXT I
