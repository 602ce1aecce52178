* SMA:301 4.8
* The character codes act alike in both directions.
* Open: what a character code does on input
PRINT ICONV("Ab-1","MCU"):" ":ICONV("Ab-1","MCL"):" ":ICONV("Ab-1","MCN"):" ":ICONV("Ab-1","MCA")
