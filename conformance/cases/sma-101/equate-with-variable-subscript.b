* SMA:101 4.4
* An equated element follows its subscript.
* Open: when the subscript of an equate is evaluated
DIM A(3)
I = 1
EQU CURRENT TO A(I)
FOR I = 1 TO 3
   CURRENT = I*I
NEXT I
I = 2
CURRENT<2> = "X"
PRINT A(1):" ":A(2)<1>:A(2)<2>:" ":A(3)
