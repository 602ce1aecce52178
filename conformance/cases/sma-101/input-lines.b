* SMA:101 4.11
* Each INPUT takes a line; the reply is not echoed but ends the prompt's line.
* Open: how input that is not typed is prompted for and echoed
DIM A(2)
PRINT "NAME":
INPUT NAME
INPUT A(2)
INPUT EMPTY
PRINT "[":NAME:"][":A(2):"][":EMPTY:"]":A(2)+1
