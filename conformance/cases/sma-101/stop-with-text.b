* SMA:101 4.12
* Text in place of a message id prints as it is.
* Open: what the operands of STOP mean
STOP "ALL DONE"
