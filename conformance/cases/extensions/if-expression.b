* SMA:101 3.4
* An IF expression evaluates one side, and its ELSE side reaches as far as it can.
FOR N = 0 TO 2
   PRINT N:" item":(IF N = 1 THEN "" ELSE "s"):" ":IF N THEN 6/N ELSE "-":"-"
NEXT N
R = "A":@AM:"B"
IF N THEN X = R<IF N > 9 THEN 1 ELSE 2> ELSE X = ""
PRINT X:IF 0 THEN "P" ELSE IF 1 THEN "Q" ELSE "R"
PASSES = 0; SHORT = 0
FOR I = 1 TO IF SHORT THEN 2 ELSE 9
   PASSES += 1; SHORT = 1
NEXT I
PRINT PASSES
