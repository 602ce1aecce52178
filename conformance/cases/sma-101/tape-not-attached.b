* SMA:101 4.9
* With no tape attached, a tape statement takes ELSE and SYSTEM(0) is 1.
* Open: the values of SYSTEM
REWIND THEN PRINT "REWOUND" ELSE PRINT "CODE ":SYSTEM(0)
