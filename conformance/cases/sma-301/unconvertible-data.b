* SMA:301 4.4, SMA:301 4.9, SMA:301 4.10
* Null and text pass through the numeric codes on output.
* Open: data that a code cannot read
FOR I = 1 TO 3
   CODE = FIELD("D MT MR2"," ",I)
   PRINT "[":OCONV("",CODE):"][":ICONV("",CODE):"][":OCONV("N/A",CODE):"]"
NEXT I
