* Report printing: a sales register with a heading, masks, dates, money and subtotals.
HEADING "'N'SALES REGISTER                    PAGE 'PL'INVOICE  DATE       CUSTOMER               QTY     PRICE        AMOUNT'L'"
GRAND = 0
SUBTOTAL = 0
CHECK = 0
FOR I = 1 TO 150000
   WHO = "CUSTOMER " : INT((I - 1) / 25)
   QTY = REM(I * 7, 90) + 1
   PRICE = REM(I * 7919, 50000) + 100
   AMOUNT = QTY * PRICE
   SUBTOTAL = SUBTOTAL + AMOUNT
   ROW = I "R%8" : " "
   ROW = ROW : OCONV(7000 + REM(I, 3000), "D2/") "L#11"
   ROW = ROW : WHO "L#20"
   ROW = ROW : QTY "R#6"
   ROW = ROW : (PRICE / 100) "R2#10"
   ROW = ROW : OCONV(AMOUNT, "MD2,") "R#14"
   PRINT ROW
   CHECK = REM(CHECK * 3 + SEQ(ROW[REM(I, 70) + 1, 1]), 1000003)
   IF REM(I, 25) = 0 THEN GOSUB 100
NEXT I
PRINT GRAND : " " : CHECK
STOP
100 * The customer's total
PRINT SPACE(56) : STR("-", 14)
PRINT ("TOTAL FOR " : WHO) "L#56" : (SUBTOTAL / 100) "R2,#14"
PRINT
GRAND = GRAND + SUBTOTAL
SUBTOTAL = 0
RETURN
END
