* SMA:101 5.2
* EBCDIC and ASCII translate each way.
* Open: the code page
E = EBCDIC("Az 09")
PRINT OCONV(E,"MX")
PRINT ASCII(E)
PRINT ASCII(CHAR(200):CHAR(201))
