* SMA:101 4.11
* A reply may end in CR LF, or in nothing at the end of input.
* Open: how input that is not typed is prompted for and echoed
PROMPT ""
INPUT A:
INPUT B:
PRINT LEN(A):" ":LEN(B)
