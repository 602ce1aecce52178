//! `sma lsp`, driven over its protocol: the conversation itself, and diagnostics.

mod client;
mod features;

use serde_json::json;

use self::client::Client;

#[test]
fn bad_messages_are_refused_and_the_server_goes_on() {
    let mut client = Client::spawn(&[("P", "10 GOTO 10\n")]);
    let code = |client: &mut Client, method, params| {
        client.request(method, params)["error"]["code"].as_i64()
    };
    assert_eq!(code(&mut client, "textDocument/hover", json!({})), Some(-32002));
    assert_eq!(client.initialize(json!({}))["positionEncoding"], "utf-16");
    client.send("{ not JSON");
    client.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    assert_eq!(code(&mut client, "textDocument/rename", json!({})), Some(-32601));
    assert_eq!(code(&mut client, "textDocument/hover", json!([1])), Some(-32602));
    let missing = json!({ "textDocument": { "uri": client.uri("MISSING") } });
    assert_eq!(code(&mut client, "textDocument/documentSymbol", missing), Some(-32803));
    assert_eq!(client.places("definition", "P", u32::MAX, u32::MAX), "");
    assert_eq!(client.places("definition", "P", 0, 9), "P 0:0-2");
    assert_eq!(code(&mut client, "shutdown", json!(null)), None);
    assert_eq!(code(&mut client, "textDocument/hover", json!({})), Some(-32600));
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(&[]).exit(), Some(1));
}

#[test]
fn diagnostics_follow_the_typing() {
    let mut client = Client::start(&[("MY BP/P", "STOP\n")]);
    client.open("MY BP/P", "GOSUB 100\nSTOP\n10 RETURN\n");
    let found = client.expect("MY BP/P", &["0:6-9 error undefined-label"]);
    assert!(found[0]["message"].as_str().unwrap().contains("label 100"), "{found}");
    client.change("MY BP/P", "GOSUB 10\nSTOP\n10 RETURN\n");
    client.expect("MY BP/P", &[]);
    client.change("MY BP/P", "PRINT X\n");
    client.expect("MY BP/P", &["0:6-7 warning never-assigned"]);
    client.tell("didClose", "MY BP/P");
    client.expect("MY BP/P", &[]);
}

#[test]
fn columns_are_in_the_agreed_encoding() {
    // Before the label are 16 ASCII characters, one of two bytes and one of four.
    let text = "10 NULL\r\nPRINT 'é😀' ; GOTO 10; GOTO 20\r\n";
    for (encoding, at) in [("utf-8", 22), ("utf-16", 19), ("utf-32", 18)] {
        let mut client = Client::spawn(&[]);
        let offer = json!({ "general": { "positionEncodings": ["utf-7", encoding] } });
        assert_eq!(client.initialize(offer)["positionEncoding"], encoding);
        client.open("P", text);
        client.expect("P", &[&format!("1:{}-{} error undefined-label", at + 9, at + 11)]);
        let uses = format!("P 0:0-2, P 1:{at}-{}", at + 2);
        assert_eq!(client.places("references", "P", 1, at), uses);
    }
}

#[test]
fn the_settings_apply_and_are_read_again() {
    let settings = "flavor = 'd3'\n[source]\ndirectories = { APP = 'lib' }\n\
                    [check]\ndeny = ['never-assigned']\n";
    let mut client = Client::start(&[("sma.toml", settings), ("lib/DEFS", "EQU Limit TO 9\n")]);
    client.open("BP/P", "INCLUDE APP DEFS\nPRINT limit\nPRINT X\n");
    client.expect("BP/P", &["2:6-7 error never-assigned"]);
    assert_eq!(client.places("definition", "BP/P", 1, 6), "lib/DEFS 0:4-9");

    client.folder.write("sma.toml", "[source]\ndirectories = { APP = 'lib' }\n");
    client.tell("didSave", "BP/P");
    client.expect("BP/P", &["1:6-11 warning never-assigned", "2:6-7 warning never-assigned"]);
    assert_eq!(client.places("definition", "BP/P", 1, 6), "BP/P 1:6-11");

    client.folder.write("sma.toml", "flavor = \n");
    client.tell("didSave", "BP/P");
    let found = client.expect("BP/P", &["0:0-0 error -"]);
    assert!(found[0]["message"].as_str().unwrap().contains("sma.toml"), "{found}");
    assert_eq!(client.places("definition", "BP/P", 2, 6), "BP/P 2:6-7");
}

#[test]
fn a_fragment_is_checked_in_its_program_and_blamed_on_the_include() {
    let program = "X = 1\nINCLUDE INC STEP\nSTOP\n10 RETURN\n";
    let mut client = Client::start(&[("BP/P", program), ("INC/STEP", "GOSUB 10\n")]);
    client.open("INC/STEP", "GOSUB 10\nPRINT X\n");
    client.expect("INC/STEP", &[]);
    assert_eq!(client.places("definition", "INC/STEP", 0, 6), "BP/P 3:0-2");

    client.open("BP/P", program);
    client.change("INC/STEP", "GOSUB 10\nGOSUB 20\n");
    client.expect("INC/STEP", &["1:6-8 error undefined-label"]);
    let found = client.expect("BP/P", &["1:0-16 error undefined-label"]);
    assert_eq!(client.place(&found[0]["relatedInformation"][0]["location"]), "INC/STEP 1:6-8");
    client.tell("didClose", "INC/STEP");
    client.expect("BP/P", &[]);
}

#[test]
fn an_include_need_not_be_saved_or_used() {
    let mut client = Client::start(&[]);
    client.open("INC/NEW", "GOSUB 10\n");
    client.expect("INC/NEW", &[]);
    client.open("BP/P", "INCLUDE INC NEW\n");
    client.expect("BP/P", &["0:0-15 error undefined-label"]);
}

#[test]
fn calls_are_checked_against_unsaved_subroutines() {
    let mut client = Client::start(&[("SUBS/POST", "SUBROUTINE POST(A)\nRETURN\n")]);
    client.open("BP/P", "CALL POST(1)\n");
    client.expect("BP/P", &[]);
    client.open("SUBS/POST", "SUBROUTINE POST(A, B)\nRETURN\n");
    client.expect("BP/P", &["0:5-9 warning argument-count"]);
}

#[test]
fn a_proc_is_checked_as_one() {
    let mut client = Client::start(&[]);
    client.open("MENU", "PQ\n10 OHELLO\nGO 10\n");
    client.expect("MENU", &[]);
    assert_eq!(client.ask("completion", "MENU", 2, 2), json!(null));
    client.change("MENU", "PQ\n10 OHELLO\nGO 20\n");
    client.expect("MENU", &["2:3-5 error undefined-label"]);
}
