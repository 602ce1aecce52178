* SMA:101 4.5, SMA:101 4.6
* A jump may land inside a block.
* Open: whether a jump may enter a block
T = 0
IF 1 THEN
30 T = T + 1
END
IF T < 3 THEN GOTO 30
PRINT T
