* SMA:101 3.4
* Options: --flavor universe
* In the flavors that descend from Prime, any text but null and zero is true.
YES = "yes"
IF YES AND "A" THEN PRINT NOT(YES):NOT(""):NOT("0.0"):NOT("x")
