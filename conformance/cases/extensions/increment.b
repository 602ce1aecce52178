* SMA:101 4.3
* ++ and -- add and subtract 1, but between two operands they are two signs.
DIM A(2); MAT A = 5
N = 1; N++; ++N; A(2)--; R = "7"; R<2>++
PRINT N:" ":A(2):" ":R<2>
L = ""; I = 1
L<I++> = "X"; L<I++> = "Y"
PRINT L<1>:L<2>:I:" ":N--I:" ":--N
$OPTIONS JBASE
PRINT --N:" ":N
