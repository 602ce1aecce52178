* String operations without end, ten to a pass, which must not use more and more memory.
* Reads a number of passes, makes them and prints a total, until it reads 0.
PROMPT ""
LOOP
   INPUT PASSES
WHILE PASSES DO
   TOTAL = 0
   FOR I = 1 TO PASSES
      TEXT = "INVOICE,  acme   trading  company " : I : " ,NET 30 DAYS"
      WHO = FIELD(TEXT, ",", 2)
      WHO = TRIM(WHO)
      WHO = OCONV(WHO, "MCU")
      RULE = STR("-", 20 + REM(I, 50))
      REC = INSERT(TEXT, 1, 0, 0, WHO)
      REC<3> = RULE[1,10]
      REC<3,-1> = I
      REC = DELETE(REC, 2, 0, 0)
      TOTAL = TOTAL + LEN(REC)
   NEXT I
   PRINT TOTAL
REPEAT
END
