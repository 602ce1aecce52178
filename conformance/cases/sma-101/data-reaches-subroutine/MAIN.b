* SMA:101 4.4, SMA:101 4.11
* A subroutine shares its caller's DATA and prompt.
* Open: how input that is not typed is prompted for and echoed
PROMPT ":"
DATA "DOWN"
CALL ASK
INPUT B
PRINT B
