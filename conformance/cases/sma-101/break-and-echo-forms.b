* SMA:101 4.11
* BREAK and ECHO take ON, OFF or an expression, and do not hide what is printed.
* Open: how input that is not typed is prompted for and echoed
N = 0
BREAK OFF; BREAK N; BREAK N+1; BREAK ON
ECHO OFF
INPUT A
PRINT A
ECHO ON; ECHO N; ECHO 1
