* SMA:101 4.5
* Branches, comments and lists are laid out in many ways.
PROGRAM LAYOUT
COMMON PERIOD,
   YEAR
K=3;IF K=3THEN GOSUB900
IF K = 3 THEN ;* still a block
   PRINT "block"
END ELSE IF K = 2 THEN
   PRINT "two"
END
IF K < 1!K > 8
THEN PRINT "off" ;! the board
ELSE PRINT "on": ; PRINT " it"
IF K != 3 PRINT "no" ELSE PRINT "implied"
LET YEAR = 19 : |
   86
GO SUB WRAP.UP * last
STOP
900* a comment
PRINT "nine hundred"; RETURN
WRAP.UP: ! done
PRINT YEAR:'C:\':YEAR[2]
RETURN
END
These last words aren't BASIC (so they are ignored).
