* SMA:101 4.8
* Options: --flavor universe
* Site: CREATE-FILE STOCK
* What does not fit in an array goes to element 0, and is written back after the rest.
COMMON /S/ FRESH(2)
DIM A(2), G(1,2)
OPEN "STOCK" TO F ELSE STOP
WRITE "A":@AM:@AM:"C":@AM:"D" ON F,"LONG"
MATREAD MAT A FROM F,"LONG" ELSE STOP
PRINT A(1):"|":A(2):"|":CHANGE(A(0),@AM,"^"):"|":INMAT()
A(1) = "Z"
MATWRITE MAT A ON F,"COPY"
READ R FROM F,"COPY" THEN PRINT CHANGE(R,@AM,"^")
MATPARSE A FROM "1", ","
PRINT "[":A(0):"]":INMAT()
MATPARSE G FROM "1,2,0", ","
MATBUILD ALL FROM G USING "-"; MATBUILD PART FROM G,1,2 USING "-"
PRINT G(1,2):G(0,0):" ":ALL:" ":PART
MAT FRESH = "N"; MATBUILD R FROM FRESH USING "-"
DIM NEW(2); MAT NEW = "U"; MATBUILD S FROM NEW USING "-"
PRINT R:" ":S
