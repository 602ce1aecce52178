* SMA:101 4.4
* A named COMMON starts as zeros, is matched by position, and is left alone by CLEAR.
COMMON PLAIN
COMMON /FIRST/ A, B(2)
COMMON /FIRST/ C
PRINT A : B(2) : C
A = "A"; B(1) = "B"; B(2) = "C"; C = "D"; PLAIN = 7
CLEAR
CALL SHOW
CALL SHOW
CALL WIDER
