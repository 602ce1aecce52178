* SMA:101 5.3
* The functions on each element, and on each pair. A missing element is null, unless REUSE is given.
INCLUDE support MARKS
A = 1:VM:2:VM:3:AM:4
B = 10:VM:20:AM:30:VM:40
R = ADDS(A,B); GOSUB 900
R = SUBS(A,REUSE(B)); GOSUB 900
R = A * REUSE(2); GOSUB 900
R = MULS(A,A):"|":DIVS(A,2):"|":MODS(A,REUSE(2)); GOSUB 900
R = EQS(A,REUSE(2)):NES(1,1):LTS(A,REUSE(2)):"|":LES(2,2):GTS(10,9):GES("A","B"); GOSUB 900
R = IFS(GTS(A,REUSE(2)),A,REUSE("-")); GOSUB 900
R = ANDS(1:VM:1,1:VM:0):ORS(0:VM:0,1:VM:0):NOTS(0:VM:5); GOSUB 900
R = CATS(A,B):"|":SPLICE("a":VM:"b","-",REUSE("z")); GOSUB 900
W = " ab ":SM:"c*c"
R = LENS(W):"|":TRIMS(W):"|":TRIMFS(W):"|":TRIMBS(W):"|":SUBSTRINGS(W,2,1); GOSUB 900
R = COUNTS(W,"c"):"|":INDEXS(W,"c",2):"|":FIELDS(W,"*",2):"|":NUMS("1":VM:"x"); GOSUB 900
R = CHARS(65:VM:66):SEQS("A":VM:"B"):STRS("x":VM:"y",2):SPACES(1:VM:2); GOSUB 900
R = NEGS(1:VM:-2):"|":ABSS(-1:VM:2):"|":FMTS(1:VM:22,"R%3"); GOSUB 900
R = OCONVS(150:VM:"":AM:5,"MD2"); GOSUB 900
R = ICONVS(R,"MD2"); GOSUB 900
