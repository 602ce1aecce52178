* SMA:101 2.7
* In the standard, a substring follows a variable or an element, and not a function.
* Options: --strict
DIM A(1); A(1) = "AB"
PRINT A(1)[1,1]
PRINT TRIM(A(1))[1,1] ;* compile-time error
