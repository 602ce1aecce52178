* SMA:101 4.3, SMA:101 5.3
* Adding to a null container, or after a final mark, adds no mark.
* Open: positions that are zero, negative or fractional
INCLUDE support MARKS
R = ""; R<-1> = ""; GOSUB 900
R<-1> = "A"; GOSUB 900
R<2,-1> = "B"; GOSUB 900
R = "A":AM; R<-1> = "B"; GOSUB 900
R = INSERT("",1,0,0,"Z"); GOSUB 900
R = INSERT("A":AM:AM:"C",2,1,0,"Z"); GOSUB 900
