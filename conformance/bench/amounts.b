* Amounts that arrive as text: check, total and age the open items of customers' statements.
* Every amount is a multiple of 0.25, so binary fractions give the same answer.
EQU VM TO CHAR(253)
DIM STATEMENT(200), AGED(4)
FOR S = 1 TO 200
   REC = "ACCOUNT " : S
   FOR V = 1 TO 12
      CENTS = REM(S * 7919 + V * 613, 40000) * 25
      DIGITS = 100 + REM(CENTS, 100)
      TEXT = INT(CENTS / 100) : "." : DIGITS[2,2]
      IF REM(S + V, 9) = 0 THEN TEXT = "-" : TEXT
      IF REM(S + V, 31) = 0 THEN TEXT = "N/A"
      REC<2,V> = TEXT
      DIGITS = 1001 + REM(S * V, 12)
      REC<3,V> = DIGITS[2,3]
      REC<4,V> = 7000 + REM(S * 11 + V * 17, 150)
   NEXT V
   STATEMENT(S) = REC
NEXT S
MAT AGED = 0
BAD = 0
LARGE = 0
CHECK = 0
FOR N = 1 TO 80000
   REC = STATEMENT(REM(N, 200) + 1)
   TODAY = 7150 + REM(N, 30)
   BALANCE = "0.00"
   FOR V = 1 TO DCOUNT(REC<2>, VM)
      PRICE = REC<2,V>
      IF NUM(PRICE) THEN
         AMOUNT = PRICE * REC<3,V>
         BALANCE = BALANCE + AMOUNT
         IF PRICE > 5000 OR PRICE < -5000 THEN LARGE = LARGE + 1
         PERIOD = INT((TODAY - REC<4,V>) / 30) + 1
         IF PERIOD > 4 THEN PERIOD = 4
         AGED(PERIOD) = AGED(PERIOD) + AMOUNT
         CHECK = CHECK + ICONV(PRICE, "MD2")
      END ELSE
         BAD = BAD + 1
      END
   NEXT V
   REC<5> = BALANCE
   CHECK = REM(ABS(CHECK + REC<5> * 4), 1000003)
NEXT N
PRINT CHECK : " " : BAD : " " : LARGE : " " : INT(AGED(1)) : " " : INT(AGED(4))
END
