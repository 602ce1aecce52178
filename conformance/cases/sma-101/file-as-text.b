* SMA:101 4.8
* Site: CREATE-FILE STOCK 1,1 3,1
* A file variable can be tested, but not printed.
OPEN "STOCK" TO F ELSE STOP
PRINT F = ""
PRINT F ;* run-time error [B34]
END
