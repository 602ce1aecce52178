* SMA:101 5.2
* INDEX with a null needle or an occurrence below one.
* Open: positions that are zero, negative or fractional
PRINT INDEX("ABC","",2)
PRINT INDEX("ABC","A",0)
PRINT INDEX("ABC","A",-1)
PRINT INDEX("AB","ABC",1)
