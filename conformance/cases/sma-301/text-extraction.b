* SMA:301 4.16
* T takes characters by position.
* Open: which end Tn takes in BASIC
PRINT OCONV("PLANET","T2,3")
PRINT OCONV("PLANET","T4")
PRINT ICONV("PLANET","T5,9")
PRINT "[":OCONV("PLANET","T7,1"):"]"
