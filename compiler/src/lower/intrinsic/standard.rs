//! The table of the standard's functions (SMA:101 5).

use sma_runtime::entry::Entry;

use super::Form::{Built, Edit, Inline, Operator, Plain};
use super::{Row, special};
use crate::ir::{Arithmetic, Unary};

#[rustfmt::skip]
pub(super) const TABLE: &[Row] = &[
    ("@(column{,row})", "The codes that move the cursor, or with a negative number control the screen", Built(special::cursor)),
    ("ABS(number)", "The number without its sign", Inline(Unary::Absolute)),
    ("ASCII(text)", "EBCDIC text in ASCII", Plain(Entry::ToAscii)),
    ("CHAR(code)", "The byte with that code", Built(special::character)),
    ("COL1()", "The column before the latest FIELD", Plain(Entry::BeforeField)),
    ("COL2()", "The column after the latest FIELD", Plain(Entry::AfterField)),
    ("COS(degrees)", "The cosine", Plain(Entry::Cosine)),
    ("COUNT(text,part)", "How often the part occurs", Plain(Entry::Count)),
    ("DATE()", "Today's day number", Plain(Entry::Date)),
    ("DCOUNT(text,delimiter)", "How many fields the text has", Plain(Entry::CountFields)),
    ("DELETE(array,attribute,value,subvalue)", "The array without that element", Edit(Entry::Delete)),
    ("EBCDIC(text)", "ASCII text in EBCDIC", Plain(Entry::ToEbcdic)),
    ("EXP(number)", "e to that power", Plain(Entry::Exponential)),
    ("EXTRACT(array,attribute,value,subvalue)", "That element", Plain(Entry::Extract)),
    ("FIELD(text,delimiter,number)", "That field", Plain(Entry::Field)),
    ("ICONV(text,code)", "The internal form", Plain(Entry::ConvertIn)),
    ("INDEX(text,part,occurrence)", "The column at which that occurrence starts, or 0", Plain(Entry::Index)),
    ("INSERT(array,attribute,value,subvalue,new)", "The array with a new element ahead of that one", Edit(Entry::Insert)),
    ("INT(number)", "The number without its fraction", Inline(Unary::Truncate)),
    ("LEN(text)", "The number of bytes", Plain(Entry::Length)),
    ("LN(number)", "The natural logarithm", Plain(Entry::Logarithm)),
    ("NOT(condition)", "1 if it is false, else 0", Inline(Unary::Not)),
    ("NUM(text)", "1 if it is a number or null, else 0", Plain(Entry::IsNumeric)),
    ("OCONV(data,code)", "The external form", Plain(Entry::ConvertOut)),
    ("PWR(number,power)", "The number to that power", Plain(Entry::Power)),
    ("REM(number,divisor)", "The remainder, with the sign of the number", Operator(Arithmetic::Remainder)),
    ("REPLACE(array,attribute,value,subvalue,new)", "The array with that element replaced", Edit(Entry::Replace)),
    ("RND(limit)", "A random whole number from 0 to below the limit", Plain(Entry::Random)),
    ("SEQ(text)", "The code of the first byte", Plain(Entry::Code)),
    ("SIN(degrees)", "The sine", Plain(Entry::Sine)),
    ("SPACE(count)", "That many blanks", Plain(Entry::Space)),
    ("SQRT(number)", "The square root", Plain(Entry::SquareRoot)),
    ("STR(text,count)", "The text repeated", Plain(Entry::Repeat)),
    ("SYSTEM(number)", "That fact about the session", Plain(Entry::System)),
    ("TAN(degrees)", "The tangent", Plain(Entry::Tangent)),
    ("TIME()", "The seconds since midnight", Plain(Entry::Time)),
    ("TIMEDATE()", "The time and the date, written out", Plain(Entry::TimeAndDate)),
    ("TRIM(text)", "The text without blanks at its ends, and with single blanks within", Plain(Entry::Trim)),
];
