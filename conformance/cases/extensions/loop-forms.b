* SMA:101 4.6
* A loop may have several tests, with or without DO, and its end may have a label.
R = "A":@AM:"B"; K = 0
LOOP K += 1 UNTIL R<K> = "" DO REPEAT
PRINT K
N = 0
LOOP
   N += 1
WHILE N < 9
   PRINT N:
UNTIL N = 3 DO
REPEAT
PRINT
FOR ROW = 1 TO 9
   IF ROW = 2 THEN GO TO 80
UNTIL ROW = 4
   PRINT ROW:
80 NEXT I
PRINT
SELECT R TO L
LOOP WHILE READNEXT ID FROM L DO PRINT ID: REPEAT
PRINT
