* SMA:101 2.11, SMA:101 4.11
* A full page is followed by a form feed and the latest heading.
* Open: when and how pages turn
HEADING "OLD'P'"
HEADING "NEW'P'"
FOR I = 1 TO 25
   PRINT I
NEXT I
