//! Definitions, references, the outline, hover and completion, on one small application.

use serde_json::Value;

use super::client::{Client, range};

const MAIN: &str = "\
INCLUDE INC DEFS
DEFFUN TAX(A) CALLING 'GL.TAX'
DIM TOTALS(12) ;* By month
N = LIMIT
ON N GOSUB 100, WRAP.UP
CALL POST(N)
TOTALS(1) = TAX(N) + LEN(@VM) ;* N is no use here
PRINT 'N' : TOTALS(1) : PERIOD
STOP
100 * Read the order
GOTO WRAP.UP
*-----
* Close the books
WRAP.UP: RETURN
";

const POST: &str = "\
SUBROUTINE POST(AMOUNT)
* Posts one amount
INCLUDE INC DEFS
100 PRINT LIMIT
RETURN
END
SUBROUTINE HELP
GOTO 100
100 RETURN
";

fn application() -> Client {
    Client::start(&[
        ("BP/MAIN", MAIN),
        ("SUBS/POST.b", POST),
        ("SUBS/GL.TAX", "FUNCTION GL.TAX(A)\nCALL POST(A)\nRETURN (A / 5)\n"),
        ("INC/DEFS", "EQU LIMIT TO 2 ;* Most lines\nCOMMON /GL/ PERIOD\n"),
        ("README.md", "To post, CALL POST with the amount.\n"),
    ])
}

#[test]
fn definitions() {
    let mut client = application();
    for (line, character, wanted) in [
        (0, 13, "INC/DEFS 0:0-0"),
        (3, 4, "INC/DEFS 0:4-9"),
        (4, 3, "BP/MAIN 3:0-1"),
        (4, 11, "BP/MAIN 9:0-3"),
        (4, 23, "BP/MAIN 13:0-7"),
        (5, 5, "SUBS/POST.b 0:11-15"),
        (6, 12, "SUBS/GL.TAX 0:9-15"),
        (6, 21, ""),
        (6, 33, ""),
        (7, 12, "BP/MAIN 2:4-10"),
        (7, 24, "INC/DEFS 1:12-18"),
    ] {
        let found = client.places("definition", "BP/MAIN", line, character);
        assert_eq!(found, wanted, "at {line}:{character}");
    }
    assert_eq!(client.places("definition", "SUBS/POST.b", 7, 5), "SUBS/POST.b 8:0-3");
}

#[test]
fn references() {
    let mut client = application();
    let mut uses = |name, line, character| client.places("references", name, line, character);
    assert_eq!(uses("BP/MAIN", 13, 0), "BP/MAIN 4:16-23, BP/MAIN 10:5-12, BP/MAIN 13:0-7");
    let of_n = "BP/MAIN 3:0-1, BP/MAIN 4:3-4, BP/MAIN 5:10-11, BP/MAIN 6:16-17";
    assert_eq!(uses("BP/MAIN", 3, 0), of_n);
    assert_eq!(uses("SUBS/POST.b", 0, 11), "BP/MAIN 5:5-9, SUBS/GL.TAX 1:5-9, SUBS/POST.b 0:11-15");
    let of_tax = "BP/MAIN 1:7-10, BP/MAIN 1:22-30, BP/MAIN 6:12-15, SUBS/GL.TAX 0:9-15";
    assert_eq!(uses("SUBS/GL.TAX", 0, 9), of_tax);
    assert_eq!(uses("INC/DEFS", 0, 4), "BP/MAIN 3:4-9, INC/DEFS 0:4-9, SUBS/POST.b 3:10-15");
    assert_eq!(uses("BP/MAIN", 0, 13), "BP/MAIN 0:12-16, SUBS/POST.b 2:12-16");
}

#[test]
fn macros_and_faults_do_not_move_or_hide_words() {
    let mut client = Client::start(&[]);
    client
        .open("P", "EQU SAY LIT 'PRINT ON 0 '\nX = 1\nSAY X\nIF (X + THEN\nGOSUB 10\n10 Y = (X\n");
    assert_eq!(client.places("definition", "P", 2, 0), "P 0:4-7");
    assert_eq!(client.places("references", "P", 1, 0), "P 1:0-1, P 2:4-5, P 3:4-5, P 5:8-9");
    assert_eq!(client.places("definition", "P", 4, 6), "P 5:0-2");
}

#[test]
fn outline() {
    fn brief(symbols: &Value) -> String {
        let one = |it: &Value| {
            let [name, detail] = ["name", "detail"].map(|key| it[key].as_str().unwrap());
            format!("{name} '{detail}' [{}]", brief(&it["children"]))
        };
        symbols.as_array().unwrap().iter().map(one).collect::<Vec<_>>().join(", ")
    }
    let mut client = application();
    let main = client.ask("documentSymbol", "BP/MAIN", 0, 0);
    assert_eq!(brief(&main), "100 'Read the order' [], WRAP.UP 'Close the books' []");
    assert_eq!(range(&main[1]["selectionRange"]), "13:0-7");
    let post = client.ask("documentSymbol", "SUBS/POST.b", 0, 0);
    assert_eq!(brief(&post), "POST 'Posts one amount' [100 '' []], HELP '' [100 '' []]");
}

#[test]
fn hover() {
    let mut client = application();
    for (line, character, wanted) in [
        (3, 4, "EQU LIMIT TO 2\n```\nMost lines\n\nFrom `DEFS`"),
        (7, 12, "DIM TOTALS(12)\n```\nBy month"),
        (7, 24, "COMMON /GL/ PERIOD"),
        (4, 11, "Read the order"),
        (5, 5, "SUBROUTINE POST(AMOUNT)\n```\nPosts one amount"),
        (6, 12, "FUNCTION GL.TAX(A)"),
        (6, 21, "LEN("),
        (6, 26, "CHAR(253)"),
    ] {
        let hover = client.ask("hover", "BP/MAIN", line, character);
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(text.contains(wanted), "at {line}:{character}: {hover}");
    }
}

#[test]
fn completion() {
    let mut client = application();
    let mut offers = |typed: &str| -> Vec<String> {
        client.open("BP/MAIN", &format!("{MAIN}{typed}"));
        let items = client.ask("completion", "BP/MAIN", 14, typed.len() as u32);
        let items = items.as_array().into_iter().flatten();
        items.map(|it| it["label"].as_str().unwrap().to_owned()).collect()
    };
    for typed in ["GOSUB ", "if N then go to WRAP.", "ON N GOTO 100, "] {
        assert_eq!(offers(typed), ["100", "WRAP.UP"], "{typed}");
    }
    assert_eq!(offers("CALL P"), ["POST"]);
    assert_eq!(offers("$INCLUDE INC "), ["DEFS"]);
    assert_eq!(offers("INCLUDE "), ["INC DEFS"]);
    assert!(offers("X = @").contains(&"@AM".to_owned()));
    let any = offers("X = TO");
    for wanted in ["TOTALS", "LIMIT", "PERIOD", "N", "TAX", "OCONV", "READNEXT", "EXECUTE"] {
        assert!(any.iter().any(|it| it == wanted), "{wanted}");
    }
    assert!(!any.iter().any(|it| it == "WRAP.UP"));
    for typed in ["PRINT 'GOSUB ", "X = 1 ;* CALL ", "20 * T", "X = 1."] {
        assert!(offers(typed).is_empty(), "{typed}");
    }
    client.open("BP/MAIN", &format!("{MAIN}GOSUB WRAP.U"));
    assert_eq!(
        range(&client.ask("completion", "BP/MAIN", 14, 12)[0]["textEdit"]["range"]),
        "14:6-12"
    );
}

#[test]
fn no_half_typed_line_fails_a_request() {
    let mut client = application();
    let mut random = fastrand::Rng::with_seed(1986);
    for _ in 0..40 {
        let (mut text, at) = (MAIN.to_owned(), random.usize(..MAIN.len() - 8));
        let slip = random.choice(["", "\r", "é", "'þ'", "\0", "(", ",\n", "@", "\n$"]).unwrap();
        text.replace_range(at..at + random.usize(..8), slip);
        client.open("BP/MAIN", &text);
        let line = MAIN[..at].matches('\n').count() as u32;
        for feature in ["definition", "references", "documentSymbol", "hover", "completion"] {
            client.ask(feature, "BP/MAIN", line, random.u32(..25));
        }
    }
}
