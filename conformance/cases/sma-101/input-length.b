* SMA:101 4.11
* A length cuts the reply, and the rest of its line is dropped.
* Open: how input that is not typed is prompted for and echoed
INPUT A,3
INPUT B,3
PRINT A:"/":B
