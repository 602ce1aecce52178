* SMA:101 4.4
* A subscript may be text or a fraction.
* Open: positions that are zero, negative or fractional
DIM A(3)
A(1) = 3; A("2") = "TWO"; A(7/2) = "THREE"
PRINT A(2.9):" ":A(A(1))
