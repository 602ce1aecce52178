* SMA:101 5.1
* INT goes toward zero.
* Open: the result for a negative argument
PRINT INT(-2.9)
PRINT INT(-7/2)
PRINT INT("-0.5")
PRINT INT(-9/3)
