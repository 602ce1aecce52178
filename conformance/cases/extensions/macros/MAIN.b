* SMA:101 4.4
* A macro is text: it may open a block, and it has no brackets of its own.
$INCLUDE MACROS
TRACING = 1
WHEN.TRACING
   PRINT "WHEN.TRACING ":SUM * 3
END
TRACING = 0
WHEN.TRACING
   PRINT "never"
END
SILENT PRINT "it's a comment
PRINT 1/NOTHING ;* warning [B24]
