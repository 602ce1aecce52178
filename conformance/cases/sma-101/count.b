* SMA:101 5.2
* COUNT includes overlapping occurrences.
* Open: whether occurrences may overlap
PRINT COUNT("BANANA","A")
PRINT COUNT("OOOO","OO")
PRINT COUNT("BANANA","X")
PRINT COUNT("","A")
PRINT COUNT("ABC","")
