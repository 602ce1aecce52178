* SMA:101 4.11
* A null heading prints nothing and makes no pages.
* Open: when and how pages turn
HEADING ""
FOR I = 1 TO 30
   PRINT I
NEXT I
