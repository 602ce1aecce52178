* SMA:101 4.11
* PAGE starts a new page, and may number it; with no heading it does nothing.
* Open: when and how pages turn
PAGE
PRINT "PLAIN"
HEADING "PAGE'P2'"
PRINT "A"
PAGE
PRINT "B"
PAGE 7
PAGE
