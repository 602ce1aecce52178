* SMA:101 4.11
* A colon after INPUT leaves the line open.
* Open: how input that is not typed is prompted for and echoed
INPUT A:
PRINT "<":A:">":
INPUT B,1:
PRINT "<":B:">"
