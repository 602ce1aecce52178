//! How expressions group.

use crate::support::{check_table, tree};

#[track_caller]
fn check(rows: &[(&str, &str)]) {
    check_table(rows, |source| tree(format!("DATA {source}")).replacen("data ", "", 1));
}

#[test]
fn every_pair_of_operators_groups_by_rank_then_from_the_left() {
    // The ranks of SMA:101 2.8.
    let operators = [
        ("^", "^", 1),
        ("*", "*", 2),
        ("/", "/", 2),
        ("+", "+", 3),
        ("-", "-", 3),
        ("", "fmt", 4),
        (":", ":", 5),
        ("CAT", ":", 5),
        ("=", "eq", 6),
        ("EQ", "eq", 6),
        ("#", "ne", 6),
        ("NE", "ne", 6),
        ("<", "lt", 6),
        ("LT", "lt", 6),
        (">", "gt", 6),
        ("GT", "gt", 6),
        ("<=", "le", 6),
        ("LE", "le", 6),
        (">=", "ge", 6),
        ("GE", "ge", 6),
        ("MATCH", "matches", 6),
        ("MATCHES", "matches", 6),
        ("&", "and", 7),
        ("AND", "and", 7),
        ("!", "or", 7),
        ("OR", "or", 7),
    ];
    for (first, left, left_rank) in operators {
        for (second, right, right_rank) in operators {
            let expected = match () {
                _ if left == ":" && right == ":" => "(1 : 2 : 3)".into(),
                _ if left_rank <= right_rank => format!("((1 {left} 2) {right} 3)"),
                _ => format!("(1 {left} (2 {right} 3))"),
            };
            check(&[(&format!("1 {first} 2 {second} 3"), &expected)]);
        }
    }
}

#[test]
fn signs() {
    check(&[
        ("-X^2", "(-(X ^ 2))"),
        ("-A*B", "(-(A * B))"),
        ("-A+B", "((-A) + B)"),
        ("2*-3", "(2 * (-3))"),
        ("2/-3*4", "((2 / (-3)) * 4)"),
        ("2*-3^2", "(2 * (-(3 ^ 2)))"),
        ("2^-1*4", "((2 ^ (-1)) * 4)"),
        ("A--+B", "(A - (-(+B)))"),
        ("A -B", "(A - B)"),
        ("A:-1", "(A : (-1))"),
        ("-5 'R2'", "((-5) fmt 'R2')"),
    ]);
}

#[test]
fn operands() {
    check(&[
        ("1.,.5,007", "1.,.5,007"),
        ("TAX.RATE_2$", "TAX.RATE_2$"),
        (r"'C:\':F", r"('C:\\' : F)"),
        (r#"\a "b" 'c'\"#, r#"'a \"b\" \'c\''"#),
        ("';* no comment'", "';* no comment'"),
        ("@(1,2):@(-1):@AM", "(@(1,2) : @((-1)) : @AM)"),
        ("DATE(),LEN (X),REM(7,3)", "DATE(),LEN(X),REM(7,3)"),
        ("N'R#4':W<2>'L#9'", "((N fmt 'R#4') : (W<2> fmt 'L#9'))"),
        ("AMT MASK,1 ('R':N)", "(AMT fmt MASK),(1 fmt paren(('R' : N)))"),
        ("TIMEDATE()[1,1],G(1)<2>[3]", "TIMEDATE()[1,1],G(1)<2>[3]"),
        ("INSERT(A,1;X),REPLACE(A,1,2;B<1>)", "INSERT(A,1,X),REPLACE(A,1,2,B<1>)"),
        ("A<>B,A><B,A=<B,A=>B", "(A ne B),(A ne B),(A le B),(A ge B)"),
        ("A#<B,A#>B,A**B", "(A ge B),(A le B),(A ^ B)"),
    ]);
}

#[test]
fn angle_brackets_extract_or_compare() {
    check(&[
        ("A<1>,A<1,2,3>,A<-1>", "A<1>,A<1,2,3>,A<(-1)>"),
        ("A < 1 , 2 >", "A<1,2>"),
        ("A<B", "(A lt B)"),
        ("A<L<1>", "(A lt L<1>)"),
        ("L<L<2>>", "L<L<2>>"),
        ("A<1>=B", "(A<1> eq B)"),
        ("A<1>>=B", "(A<1> ge B)"),
        ("A<1><=B", "(A<1> le B)"),
        ("A<1><B<2>", "(A<1> lt B<2>)"),
        ("A<1><2>", "A<1><2>"),
        ("A<1>-1", "(A<1> - 1)"),
        ("A<B<1>>>0", "(A<B<1>> gt 0)"),
        ("A<2><>''", "(A<2> ne '')"),
        ("A<1,I> MASK", "(A<1,I> fmt MASK)"),
        ("A<B OR C>D", "((A lt B) or (C gt D))"),
        ("R<1!R>8", "((R lt 1) or (R gt 8))"),
        ("A<B = C>D", "(((A lt B) eq C) gt D)"),
        ("A<B=C>", "A<(B eq C)>"),
        ("(A<B)+(C>D)", "(paren((A lt B)) + paren((C gt D)))"),
        ("A<(B>C)+1>", "A<(paren((B gt C)) + 1)>"),
        ("F(A < B, C > D)", "F((A lt B),(C gt D))"),
        ("F(A<B,C>D)", "F((A lt B),(C gt D))"),
        (
            "F(A<B,C> D),LEN(A<B,C>D),F(A<1,C>D)",
            "F((A<B,C> fmt D)),LEN((A<B,C> fmt D)),F((A<1,C> fmt D))",
        ),
        ("F(A<1,B>2)", "F((A lt 1),(B gt 2))"),
        ("'A'<B,C>'D'", "('A' lt B),(C gt 'D')"),
    ]);
}
