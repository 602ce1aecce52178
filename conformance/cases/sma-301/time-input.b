* SMA:301 4.10
* MT reads a time, and gives null for other text.
* Open: data that a code cannot read
PRINT "[":ICONV("00:00","MT"):"]"
PRINT "[":ICONV("09:15","MT"):"]"
PRINT "[":ICONV("17:45:09","MTS"):"]"
PRINT "[":ICONV("7","MT"):"]"
PRINT "[":ICONV("02:30PM","MTH"):"]"
PRINT "[":ICONV("02:30","MTH"):"]"
PRINT "[":ICONV("12:00AM","MTH"):"]"
PRINT "[":ICONV("12:00PM","MTH"):"]"
PRINT "[":ICONV("LATE","MT"):"]"
END
