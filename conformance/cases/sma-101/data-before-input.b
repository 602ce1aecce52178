* SMA:101 4.4, SMA:101 4.11
* DATA answers INPUT first, in the order it was queued.
* Open: how input that is not typed is prompted for and echoed
N = 2
DATA "A",N*3
INPUT W
DATA "LONG"
INPUT X
INPUT Y,2
INPUT Z
PRINT W:" ":X:" ":Y:" ":Z
