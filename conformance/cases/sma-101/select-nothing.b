* SMA:101 4.8
* With no active list and no default file, a SELECT that names nothing stops the run.
SELECT ;* run-time error [B12]
