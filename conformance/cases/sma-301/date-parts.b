* SMA:301 4.4
* The sub-codes give one part of a date.
* Open: whether a part is padded
FOR I = 1 TO 9
   CODE = FIELD("DD DM DMA DJ DQ DW DWA DY D2Y"," ",I)
   PRINT CODE:" ":OCONV(6688,CODE):" ":OCONV(0,CODE)
NEXT I
