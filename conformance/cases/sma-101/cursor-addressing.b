* SMA:101 5.2
* @() gives ANSI sequences, with columns and rows counted from zero.
* Open: the terminal's control sequences
FOR I = -1 TO -4 STEP -1
   S = @(I); GOSUB 10
NEXT I
S = @(0,0); GOSUB 10
S = @(9,4); GOSUB 10
S = @(9); GOSUB 10
STOP
10 FOR K = 1 TO LEN(S)
      IF S[K,1] = CHAR(27) THEN PRINT "<ESC>": ELSE PRINT S[K,1]:
   NEXT K
   PRINT
   RETURN
