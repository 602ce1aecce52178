* SMA:101 4.11
* The prompt is one character, or none.
* Open: how input that is not typed is prompted for and echoed
PROMPT ">"; INPUT A
PROMPT "#!"; INPUT B
PROMPT ""; INPUT C
PRINT A:B:C
