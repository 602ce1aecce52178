* SMA:101 5.4
* SYSTEM follows the lines and pages of a report.
* Open: when and how pages turn
HEADING "TOP'L'"
FOR I = 1 TO 2
   S = SYSTEM(4):" ":SYSTEM(5):" ":SYSTEM(6)
   PRINT S
NEXT I
PAGE 9
PRINT SYSTEM(6)
