* SMA:101 4.3
* X[n] = Y puts all of Y in place of the last n characters.
S = "ABCDE"; S[2] = "xyz"; PRINT S
S[1] = ""; S[0] = "!"; PRINT S
S[99] = 12; S[1] += 5; PRINT S
R = "AB":@AM:"CD"; R<1>[1] = "-"; PRINT R<1>:R<2>
