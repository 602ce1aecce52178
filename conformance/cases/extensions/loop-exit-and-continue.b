* SMA:101 4.6
* EXIT and BREAK leave the innermost loop, and CONTINUE starts its next pass.
FOR I = 1 TO 9
   IF I = 2 THEN CONTINUE
   IF I = 5 THEN EXIT
   J = 0
   LOOP
      J += 1
      BEGIN CASE
         CASE J = 1; CONTINUE
         CASE J > I; BREAK
      END CASE
      PRINT I:".":J:" ":
   REPEAT
NEXT
PRINT I
