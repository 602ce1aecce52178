* SMA:101 5.1
* NUM accepts a sign, digits and one point, each optional.
* Open: which text is numeric
PRINT NUM("12")
PRINT NUM("-1.5")
PRINT NUM("+3")
PRINT NUM(".5")
PRINT NUM("")
PRINT NUM(".")
PRINT NUM("+")
PRINT NUM("-")
PRINT NUM("-.")
PRINT NUM("+.")
PRINT NUM("A")
PRINT NUM("12A")
PRINT NUM("1,000")
PRINT NUM("$5")
PRINT NUM("1 2")
PRINT NUM("1.2.3")
END
