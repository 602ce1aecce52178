* SMA:101 4.6
* A loop that adds up part of an array leaves the right total and counter, and overflows at its line.
DIM BYTES(1000), SHORTS(1000), WIDE(1000)
MAT BYTES = 255; MAT SHORTS = 65535; MAT WIDE = 4294967295
BYTES(3) = 1; SHORTS(1000) = 0; WIDE(1) = 5
A = 0; FOR K = 1 TO 1000; A = A + BYTES(K); NEXT K
B = 7; FOR K = 4 TO 1000; B = B + SHORTS(K); NEXT K
PRINT A : " " : B : " " : K
FOR N = 0 TO 3
   C = 0; FOR K = 1 TO N; C = C + WIDE(K); NEXT K
   PRINT C : " " : K
NEXT N
D = 0; K = 9
10 D = D + BYTES(K); K = K + 1; IF K <= 2 THEN GOTO 10
PRINT D : " " : K
E = 9223372036854775000
FOR K = 1 TO 5
   E = E + BYTES(K) ;* run-time error overflow
NEXT K
END
