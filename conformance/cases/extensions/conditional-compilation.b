* SMA:101 4.4
* $IFDEF leaves lines out, and a flavor defines its system's name.
* Options: --flavor qm
$DEFINE LINUX
$IFDEF LINUX
   $IFNDEF QM
      These words aren't BASIC.
   $ELSE
      PRINT "both"
   $ENDIF
$ELSE
   $INCLUDE NO.SUCH.ITEM
   $DEFINE OTHER
$ENDIF
$UNDEFINE LINUX
$IFDEF LINUX
   PRINT "still defined"
$ENDIF
$IFNDEF OTHER
   PRINT "no other"
$ENDIF
