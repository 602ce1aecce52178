* SMA:101 4.3
* No word is reserved.
* Open: whether words are reserved
COM = 2; STEP = 3; DATA = 4; COUNT = COUNT("A,B,",",")
FOR I = 1 TO 7 STEP STEP
COM = COM + I
NEXT I
PRINT COM:" ":DATA:" ":COUNT
