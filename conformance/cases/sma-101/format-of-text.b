* SMA:101 2.9
* Text and null skip the numeric options and are only justified.
* Open: the formatting of text, of halves, and of data that does not fit
PRINT "[":"AB" "R2#4":"]"
PRINT "[":"AB" "L2,$#4":"]"
PRINT "[":"" "R2#4":"]"
