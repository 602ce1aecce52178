* SMA:101 5.2
* STR and SPACE give null for a negative count.
* Open: the result for a negative argument
N = -2
PRINT "[":STR("AB",N):SPACE(N):SPACE(0):STR("",5):"]"
