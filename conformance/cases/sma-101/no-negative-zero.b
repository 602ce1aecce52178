* SMA:101 3.2
* A result cut to nothing has no sign.
* Open: whether a result is cut or rounded
Z = 0; T = -0.0001
PRINT -1/100000
PRINT -Z
PRINT T*0.5
PRINT INT(T)
PRINT Z*-5
