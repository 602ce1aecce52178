* SMA:101 2.11, SMA:101 4.11
* The first heading prints at once, with its options filled in.
* Open: when and how pages turn
HEADING "JO''S PAGE'P' OF'P2L''C'MIDDLE'L'"
PRINT "BODY"
