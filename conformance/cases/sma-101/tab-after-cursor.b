* SMA:101 5.2, SMA:101 4.11
* A tab counts from where @() has put the cursor.
* Open: the terminal's control sequences
PRINT @(14):"A","B"
PRINT @(-4):"A","B"
