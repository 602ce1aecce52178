//! The tables of the functions that vendors added.

use sma_runtime::entry::Entry;

use super::Constant::{Text, Whole};
use super::Form::{Built, Edit, InStep, Operator, Padded, Plain, Written};
use super::{Row, special};
use crate::ir::Arithmetic;

pub(super) const TABLES: &[&[Row]] = &[TEXT, NUMBERS, DYNAMIC_ARRAYS, EACH_ELEMENT, SESSION];

#[rustfmt::skip]
const TEXT: &[Row] = &[
    ("ALPHA(text)", "1 if it is not null and is all letters, else 0", Plain(Entry::IsAlphabetic)),
    ("CHANGE(text,old,new{,count{,first}})", "The text with every old part replaced, or `count` of them from occurrence `first`", Padded(Entry::Change, &[Whole(0), Whole(1)])),
    ("COMPARE(a,b{,justification})", "-1, 0 or 1, comparing bytes; with `R`, right-aligned", Padded(Entry::CompareText, &[Text(b"L")])),
    ("CONVERT(from,to,text)", "The text with each byte of `from` turned into its partner in `to`, or dropped if it has none", Built(special::convert)),
    ("DIGEST(algorithm,data,location,variable)", "0, having put the `MD5`, `SHA1`, `SHA256`, `SHA384` or `SHA512` hash in the variable; with location 2 the data names a host file", Written(special::digest)),
    ("DOWNCASE(text)", "The text in lower case", Plain(Entry::LowerCase)),
    ("DQUOTE(text)", "The text in double quotes", Built(special::quoted::<b'"'>)),
    ("ENCODE(algorithm,action,data,location,variable,destination)", "0, having encoded (action 1) or decoded (2) `BASE64`, `BASE64A` or `URLENCODE` into the variable; the destination must be 1", Written(special::encode)),
    ("EREPLACE(text,old,new{,count{,first}})", "As CHANGE, but a null `old` puts `new` at the front", Padded(Entry::ReplaceText, &[Whole(0), Whole(1)])),
    ("FIELD(text,delimiter,number,count)", "That many fields, with the delimiters between them", Plain(Entry::Fields)),
    ("FIELDSTORE(text,delimiter,number,count,new)", "The text with those fields replaced", Built(special::store_fields)),
    ("FMT(data,format)", "The data, formatted", Plain(Entry::Format)),
    ("FOLD(text,width{,delimiter})", "The text broken at blanks into lines of that width, one an attribute", Padded(Entry::Fold, &[Text(b"\xFE")])),
    ("GROUP(text,delimiter,number{,count})", "The same as FIELD", Padded(Entry::Fields, &[Whole(1)])),
    ("ISNULL(text)", "1 if it is @NULL, else 0", Built(special::is_null)),
    ("LCASE(text)", "The same as DOWNCASE", Plain(Entry::LowerCase)),
    ("LEFT(text,count)", "The first bytes", Built(special::left)),
    ("LOWCASE(text)", "The same as DOWNCASE", Plain(Entry::LowerCase)),
    ("MATCHFIELD(text,pattern,number)", "The text that this element of the pattern matches; null if the pattern does not fit", Plain(Entry::MatchField)),
    ("QUOTE(text)", "The same as DQUOTE", Built(special::quoted::<b'"'>)),
    ("RIGHT(text,count)", "The last bytes", Plain(Entry::Suffix)),
    ("SOUNDEX(text)", "A letter and three digits that stand for its sound", Plain(Entry::Soundex)),
    ("SQUOTE(text)", "The text in single quotes", Built(special::quoted::<b'\''>)),
    ("SWAP(text,old,new{,count{,first}})", "The same as CHANGE", Padded(Entry::Change, &[Whole(0), Whole(1)])),
    ("TRIM(text,byte{,option})", "The text without that byte where it is `L` leading, `T` trailing, `B` both, `A` anywhere or `R` redundant; `F`, `E` and `D` are L, T and R for blanks and tabs", Padded(Entry::TrimWith, &[Text(b"R")])),
    ("TRIMB(text)", "The text without blanks at its end", Padded(Entry::TrimWith, &[Text(b" "), Text(b"T")])),
    ("TRIMF(text)", "The text without blanks at its front", Padded(Entry::TrimWith, &[Text(b" "), Text(b"L")])),
    ("UCASE(text)", "The same as UPCASE", Plain(Entry::UpperCase)),
    ("UPCASE(text)", "The text in upper case", Plain(Entry::UpperCase)),
];

#[rustfmt::skip]
const NUMBERS: &[Row] = &[
    ("ACOS(number)", "The angle in degrees with that cosine, or 0 if there is none", Plain(Entry::ArcCosine)),
    ("ASIN(number)", "The angle in degrees with that sine, or 0 if there is none", Plain(Entry::ArcSine)),
    ("ATAN(number)", "The angle in degrees with that tangent", Plain(Entry::ArcTangent)),
    ("BITAND(a,b)", "The bits that both have, of 64", Plain(Entry::BitAnd)),
    ("BITNOT(number{,bit})", "The number with every bit inverted, or just that one", Padded(Entry::BitNot, &[Whole(-1)])),
    ("BITOR(a,b)", "The bits that either has", Plain(Entry::BitOr)),
    ("BITRESET(number,bit)", "The number with that bit clear; bit 0 is the lowest", Plain(Entry::BitClear)),
    ("BITSET(number,bit)", "The number with that bit set", Plain(Entry::BitSet)),
    ("BITTEST(number,bit)", "1 if that bit is set, else 0", Plain(Entry::BitTest)),
    ("BITXOR(a,b)", "The bits that only one has", Plain(Entry::BitExclusiveOr)),
    ("DIV(number,divisor)", "The quotient", Operator(Arithmetic::Divide)),
    ("DTX(number{,width})", "The number in hexadecimal, padded with zeros; a negative one in two's complement", Padded(Entry::ToHexadecimal, &[Whole(0)])),
    ("IDIV(number,divisor)", "The quotient without its fraction", Built(special::whole_quotient)),
    ("MAX(a,b)", "The greater", Plain(Entry::Greater)),
    ("MIN(a,b)", "The lesser", Plain(Entry::Lesser)),
    ("MOD(number,divisor)", "The same as REM", Operator(Arithmetic::Remainder)),
    ("NEG(number)", "The number with the other sign", Built(special::negated)),
    ("SADD(a,b)", "The exact sum, at any length and whatever the PRECISION", Plain(Entry::LongAdd)),
    ("SCMP(a,b)", "-1, 0 or 1, comparing numbers of any length exactly", Plain(Entry::LongCompare)),
    ("SDIV(number,divisor{,places})", "The quotient at any length, cut to 14 places or to those given", Padded(Entry::LongDivide, &[Whole(14)])),
    ("SMUL(a,b)", "The exact product", Plain(Entry::LongMultiply)),
    ("SSUB(a,b)", "The exact difference", Plain(Entry::LongSubtract)),
    ("XTD(digits)", "The number that hexadecimal digits spell, or null", Plain(Entry::FromHexadecimal)),
];

#[rustfmt::skip]
const DYNAMIC_ARRAYS: &[Row] = &[
    ("DELETE(array,attribute{,value})", "DELETE, with the indexes left out taken as 0", Edit(Entry::Delete)),
    ("EXTRACT(array,attribute{,value})", "EXTRACT, likewise", Padded(Entry::Extract, &[Whole(0), Whole(0)])),
    ("INSERT(array,attribute{,value};new)", "INSERT, likewise", Edit(Entry::Insert)),
    ("REPLACE(array,attribute{,value};new)", "REPLACE, likewise", Edit(Entry::Replace)),
    ("LOWER(array)", "The array with each mark one level lower", Plain(Entry::LowerMarks)),
    ("MAXIMUM(array)", "The greatest of the elements that are numbers, or null", Plain(Entry::Maximum)),
    ("MINIMUM(array)", "The least of the elements that are numbers, or null", Plain(Entry::Minimum)),
    ("RAISE(array)", "The array with each mark one level higher", Plain(Entry::RaiseMarks)),
    ("REMOVE(array,variable)", "The next element, as the REMOVE statement gives it", Written(special::remove)),
    ("SORT(array)", "The array with its highest level in order of bytes", Plain(Entry::Sort)),
    ("SUM(array)", "The array with its lowest level added up; text counts as 0", Plain(Entry::Sum)),
    ("SUMMATION(array)", "The sum of all the elements", Plain(Entry::Summation)),
];

#[rustfmt::skip]
const EACH_ELEMENT: &[Row] = &[
    ("ABSS(array)", "ABS of each element", Plain(Entry::EachAbsolute)),
    ("ADDS(a,b)", "The sum of each pair of elements", InStep(Entry::EachSum)),
    ("ANDS(a,b)", "AND of each pair", InStep(Entry::EachAnd)),
    ("CATS(a,b)", "Each pair joined", InStep(Entry::EachJoined)),
    ("CHARS(array)", "CHAR of each element", Plain(Entry::EachCharacter)),
    ("COUNTS(array,part)", "COUNT of each element", Plain(Entry::EachCount)),
    ("DIVS(a,b)", "The quotient of each pair; a null divisor leaves the element of `a`", InStep(Entry::EachQuotient)),
    ("EQS(a,b)", "`=` of each pair", InStep(Entry::EachEqual)),
    ("FIELDS(array,delimiter,number{,count})", "FIELD of each element", Padded(Entry::EachField, &[Whole(1)])),
    ("FMTS(array,format)", "FMT of each element", Plain(Entry::EachFormat)),
    ("GES(a,b)", "`>=` of each pair", InStep(Entry::EachGreaterOrEqual)),
    ("GTS(a,b)", "`>` of each pair", InStep(Entry::EachGreater)),
    ("ICONVS(array,code)", "ICONV of each element", Plain(Entry::EachConvertIn)),
    ("IFS(conditions,a,b)", "The element of `a` where the condition is true, else that of `b`", InStep(Entry::EachChosen)),
    ("INDEXS(array,part,occurrence)", "INDEX of each element", Plain(Entry::EachIndex)),
    ("LENS(array)", "LEN of each element", Plain(Entry::EachLength)),
    ("LES(a,b)", "`<=` of each pair", InStep(Entry::EachLessOrEqual)),
    ("LTS(a,b)", "`<` of each pair", InStep(Entry::EachLess)),
    ("MODS(a,b)", "MOD of each pair; a null divisor leaves the element of `a`", InStep(Entry::EachRemainder)),
    ("MULS(a,b)", "The product of each pair", InStep(Entry::EachProduct)),
    ("NEGS(array)", "NEG of each element", Plain(Entry::EachNegation)),
    ("NES(a,b)", "`#` of each pair", InStep(Entry::EachNotEqual)),
    ("NOTS(array)", "NOT of each element", Plain(Entry::EachNot)),
    ("NUMS(array)", "NUM of each element", Plain(Entry::EachIsNumeric)),
    ("OCONVS(array,code)", "OCONV of each element", Plain(Entry::EachConvertOut)),
    ("ORS(a,b)", "OR of each pair", InStep(Entry::EachOr)),
    ("REUSE(array)", "Has the last element stand in for missing ones, in the functions on pairs and in `+ - * /`", Built(special::reused)),
    ("SEQS(array)", "SEQ of each element", Plain(Entry::EachCode)),
    ("SPACES(array)", "SPACE of each element", Plain(Entry::EachSpace)),
    ("SPLICE(a,between,b)", "Each pair joined, with some text between", InStep(Entry::EachSpliced)),
    ("STRS(array,count)", "STR of each element", Plain(Entry::EachRepeat)),
    ("SUBS(a,b)", "The difference of each pair", InStep(Entry::EachDifference)),
    ("SUBSTRINGS(array,start,length)", "That part of each element", Plain(Entry::EachSubstring)),
    ("TRIMBS(array)", "TRIMB of each element", Padded(Entry::EachTrim, &[Text(b" "), Text(b"T")])),
    ("TRIMFS(array)", "TRIMF of each element", Padded(Entry::EachTrim, &[Text(b" "), Text(b"L")])),
    ("TRIMS(array{,byte{,option}})", "TRIM of each element", Padded(Entry::EachTrim, &[Text(b" "), Text(b"R")])),
];

#[rustfmt::skip]
const SESSION: &[Row] = &[
    ("ASSIGNED(variable)", "1 if it has been given a value, else 0", Written(special::is_assigned)),
    ("ERROR()", "The ids of the messages that the latest EXECUTE showed", Plain(Entry::MessageIds)),
    ("FILEINFO(file,key)", "Whether it is an open file (key 0), its name (1), its path (2), or its kind (3): 3 keyed, 4 directory, 5 sequential", Plain(Entry::FileFact)),
    ("GETENV(name)", "That variable of the host's environment, or null", Plain(Entry::HostVariable)),
    ("GETENV(name,variable)", "1 if the host's environment has it, else 0; its value goes in the variable", Written(special::store_host_variable)),
    ("IN()", "The same as KEYIN", Padded(Entry::Key, &[Whole(0)])),
    ("INMAT({array})", "How many elements the latest MATREAD or MATPARSE filled; or the dimensions of an array, one a value", Written(special::array_size)),
    ("KEYIN({seconds})", "The next key, with no prompt and no echo; null if none comes in that time", Padded(Entry::Key, &[Whole(0)])),
    ("KEYREADY()", "1 if a key is waiting, else 0", Plain(Entry::HasKey)),
    ("RTRANS(file,ids,attribute,action)", "As XLATE, but with the marks as they are", Padded(Entry::Translate, &[Whole(0)])),
    ("SELECTINFO(list{,key})", "1 if the list has entries left, else 0; with key 3, how many", Padded(Entry::ListFact, &[Whole(1)])),
    ("SENTENCE({number})", "The sentence that started the program; or that word of it, counting from 0", Built(special::sentence)),
    ("STATUS()", "The outcome of the latest conversion, or of the latest statement that reports one", Plain(Entry::Status)),
    ("SUBR(name{,argument...})", "What the subroutine with that name leaves in its first parameter, given the arguments for the rest", Built(special::subroutine)),
    ("TRANS(file,ids,attribute,action)", "The same as XLATE", Padded(Entry::Translate, &[Whole(1)])),
    ("UNASSIGNED(variable)", "1 if it has not been given a value, else 0", Written(special::is_unassigned)),
    ("XLATE(file,ids,attribute,action)", "That attribute of each item, with its marks lowered; where there is none, action `C` gives the id, `V` warns and `X` gives null", Padded(Entry::Translate, &[Whole(1)])),
];
