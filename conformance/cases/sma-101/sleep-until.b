* SMA:101 4.14
* SLEEP with a time of day wakes no earlier than that time.
IF TIME() > 86390 THEN SLEEP 12
WAKE = TIME() + 2
SLEEP OCONV(WAKE,"MTS")
PRINT TIME() >= WAKE
END
