* SMA:101 5.4
* SYSTEM describes the terminal and the printer.
* Open: the values of SYSTEM
PRINT SYSTEM(0):" ":SYSTEM(1):" ":SYSTEM(2):" ":SYSTEM(3):" ":SYSTEM(7)
