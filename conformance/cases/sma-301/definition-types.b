* SMA:301 3.2
* Each type of D item defines a file, and records its modulo and separation.
* Site: CREATE-FILE F1
* Site: CREATE-FILE F2 1,1 7,2 (X
* Site: CREATE-FILE F3 1 11 (Y)
* Site: CREATE-FILE (F4 1,1 13,4) (C
* Site: CREATE.FILE F5 (X,C
* Site: create-file F6 (cy
* Site: CREATE-FILE (F7 1,1 17,1)
* Open: the verbs that make files and accounts
FOR I = 1 TO 7
  OPEN "DICT","F":I TO F ELSE STOP
  READ R FROM F,"F":I ELSE STOP
  OPEN "F":I TO F ELSE STOP
  WRITE I ON F,"K"
  READ K FROM F,"K" THEN PRINT K:" ":R<1>:" ":R<3>:",":R<4>:" ":R<9>:R<10>
NEXT I
