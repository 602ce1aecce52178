* SMA:101 3.3
* Two comparisons among arguments are not one extraction with a format.
A = 1; B = 2; C = 2; D = 3; R = "X":@VM:"Y"; MASK = "R#4"
CALL SHOW(A<B,C>D)
CALL *SHOW(R<A,B> MASK, LEN(R<A,B>MASK))
