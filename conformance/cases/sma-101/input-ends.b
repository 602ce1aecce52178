* SMA:101 4.11
* The end of input ends the run cleanly.
* Open: how input that is not typed is prompted for and echoed
PROMPT ""
10 INPUT A:
PRINT A
GOTO 10
