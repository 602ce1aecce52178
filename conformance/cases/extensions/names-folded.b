* SMA:101 2.2
* D3 takes names and labels that differ only in case to be the same.
* Options: --flavor d3
dim Rates(2); equ Top to RATES(2)
TOTAL = 1; top = "Text"
gosub Show
stop
SHOW: print total:" ":rates(2)
return
