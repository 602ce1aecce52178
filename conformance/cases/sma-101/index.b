* SMA:101 5.2
* INDEX counts overlapping occurrences.
* Open: whether occurrences may overlap
PRINT INDEX("BANANA","A",1)
PRINT INDEX("BANANA","A",3)
PRINT INDEX("BANANA","A",4)
PRINT INDEX("BANANA","NA",2)
PRINT INDEX("BANANA","ANA",2)
PRINT INDEX("OOOO","OO",3)
PRINT INDEX("BANANA","X",1)
PRINT INDEX("","A",1)
END
