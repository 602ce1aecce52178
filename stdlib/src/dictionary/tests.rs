//! Compiles and evaluates definitions on a real site.
//!
//! In items and results, `^`, `]` and `\` stand for the attribute, value and subvalue marks. In
//! codes, `|` stands for the value mark.

use super::*;
use crate::testing::{TestSite, marked, unmarked};

const ORDER: &str = "7^250^30^2]3]4^10]20]30^HARBOUR^1\\2]3\\4\\5^^-7.9^C1]]C9";

struct Fixture {
    site: TestSite,
    dictionary: Dictionary,
}

fn codes(text: &str) -> Vec<u8> {
    text.bytes().map(|byte| if byte == b'|' { 253 } else { byte }).collect()
}

fn item(number: usize, external: &str, internal: &str, justification: &str) -> Vec<u8> {
    let head = marked(&format!("A^{number}^^^^"));
    [head, codes(external), codes(internal), codes(justification)].join(&254)
}

impl Fixture {
    fn new() -> Fixture {
        let site = TestSite::new();
        site.file("ORDERS", &[]);
        site.file("CLIENTS", &[("C1", "HOLT^LEEDS]YORK\\EAST^ALL"), ("HOLT", "^^^C1")]);
        let dictionary = site.dictionary("ORDERS");
        Fixture { site, dictionary }
    }

    fn define(&self, file: &str, name: &str, internal: &str) {
        let definitions = self.site.open(&format!("DICT {file}"));
        definitions.write(name.as_bytes(), &item(1, "", internal, "L")).unwrap();
    }

    fn compile(&self, item: &[u8]) -> Result<Definition> {
        self.dictionary.compile(b"IT", item).map(Option::unwrap)
    }

    fn shown(&self, item: &[u8], row: &Row<'_>) -> String {
        let mut out = Vec::new();
        let shown = self.compile(item).and_then(|definition| {
            definition.external_all(row, definition.internal(row, &mut Vec::new())?, &mut out)
        });
        shown.map_or_else(|error| error.to_string(), |()| unmarked(&out))
    }

    /// Checks codes in attribute 8 of a definition of attribute `number` of [`ORDER`].
    #[track_caller]
    fn check(&self, number: usize, cases: &[(&str, &str)]) {
        let order = marked(ORDER);
        for (code, expected) in cases {
            let shown = self.shown(&item(number, "", code, "L"), &Row::new(b"AB:12", &order));
            assert_eq!(shown, *expected, "{code}");
        }
    }

    #[track_caller]
    fn check_refusals(&self, cases: &[(&str, &str)]) {
        for (code, expected) in cases {
            let refusal = self.compile(&item(1, "", code, "L")).unwrap_err().to_string();
            assert!(refusal.ends_with(expected), "{code}: {refusal}");
        }
    }
}

#[test]
fn a_definition_has_defaults_for_all_but_its_kind() {
    let fixture = Fixture::new();
    let bare = fixture.compile(b"S").unwrap();
    assert_eq!((bare.kind, bare.attribute, bare.width), (Kind::Synonym, 0, 9));
    assert_eq!((bare.heading, bare.justification), (vec![b"IT".to_vec()], Justification::Left));
    let full = fixture.compile(&marked("A^03^Unit]Price^C;4;05^^^^^R^012")).unwrap();
    assert_eq!((full.attribute, full.width, full.justification), (3, 12, Justification::Right));
    assert_eq!(full.heading, [&b"Unit"[..], b"Price"]);
    assert_eq!(full.association, Association::Controls(vec![4, 5]));
    let dependent = fixture.compile(b"A\xfe4\xfe\\\xfeD;3").unwrap();
    assert_eq!(
        (dependent.heading, dependent.association),
        (vec![vec![]], Association::DependsOn(3))
    );
    assert!(fixture.dictionary.compile(b"IT", b"PQ").unwrap().is_none());
}

#[test]
fn without_a_code_the_internal_form_is_a_slice_of_the_item() {
    let (order, mut buffer) = (marked(ORDER), Vec::new());
    let definition = Fixture::new().compile(&item(6, "MCT", "", "L")).unwrap();
    let internal = definition.internal(&Row::new(b"1", &order), &mut buffer).unwrap();
    assert!(internal == b"HARBOUR" && order.as_ptr_range().contains(&internal.as_ptr()));
}

#[test]
fn the_a_code_works_from_left_to_right_in_whole_numbers() {
    Fixture::new().check(
        0,
        &[
            ("A1+2*3", "7710"),
            ("A;1+(2*3)", "7507"),
            ("A 02 / 01", "35"),
            ("A9/'2'", "-3"),
            ("AR(9,'4')", "-3"),
            ("A1/8:R(1,8)", "00"),
            ("A6+1", "7"),
            ("A6['2','3']:6['0','1']:6['9','1']:6['1','-1']", "ARBH"),
            ("A;0(G:1)", "AB"),
            ("A;0(G:1):0(G1:1|MR0%4)|MCL", "ab0012"),
            ("A'(':1|MR(#3)", " (7"),
            ("A6(TDICT CLIENTS;C;;1)['1','3'*(NV='1')]", "HAR"),
            ("A(2*3)(MR2)(L)", "5"),
            ("A(1<2):(1>=3):(1#1):(1='07.0'):(8='0'):(6>'HARBOR')", "100101"),
            (
                "A'99999999999999999999'*'1000000000000000001'",
                "100000000000000000098999999999999999999",
            ),
            ("AIF 1 GT '5' AND 2<3 THEN 'X' ELSE IF 8 OR 1 THEN 'Y' END", "Y"),
            ("A9999:'/':NL:'/':NA", "54/54/10"),
        ],
    );
}

#[test]
fn values_pair_up_and_only_some_operands_repeat() {
    Fixture::new().check(
        4,
        &[
            ("A4*5", "20]60]120"),
            ("A4*1", "14]0]0"),
            ("A4*1R", "14]21]28"),
            ("A4+'1'", "3]4]5"),
            ("A7+4", "3\\2]6\\4\\5]4"),
            ("A7*7R", "1\\4]3\\8\\0"),
            ("A7*5RR", "10\\20]30\\40\\50"),
            ("AS(4*5):'/':S(7)", "200/15"),
            ("A5*'100'/S(5)", "16]33]50"),
            ("ANV", "1]2]3"),
            ("ANV:NS:7", "111\\122]213\\224\\235]31"),
            ("AIF 4>'2' THEN 5 ELSE '-'", "-]20]30"),
            ("MR1|A LPV:'%'", "0.2%]0.3%]0.4%"),
        ],
    );
}

#[test]
fn the_f_code_works_on_a_stack() {
    Fixture::new().check(
        1,
        &[
            ("FS;2;1;-", "243"),
            ("F2;1;_;-", "-243"),
            ("F;2;1;/;2;1;R;:", "355"),
            ("F;2;3;*2", "75"),
            ("F;1;P;*;LPV;+;", "56"),
            ("F;6;C2;C3;[];'A;B';:", "ARBA;B"),
            ("F;4;5;*;S;4;S;/", "22"),
            ("F;4;5R;*", "20]30]40"),
            ("FS;1;2;<;1;2;>;:;1;1;[;:;1;2;];:;1;1;=;:;1;1;#;:", "101010"),
            ("F;2;(MR2(%6));(G1.1)", "50"),
            ("F;'A(B)C';(G1(1);(G)1)", "B"),
            ("F;C;0(T2);:;1;^", "AB"),
            ("F;10;(TCLIENTS;C;;1)", "HOLT]]C9"),
        ],
    );
}

#[test]
fn only_plain_f_has_its_comparisons_reversed_by_the_flavor() {
    let mut fixture = Fixture::new();
    fixture.dictionary.flavor = Flavor::R83;
    fixture.check(1, &[("F;1;2;<", "0"), ("F;1;2;]", "1"), ("FS;1;2;<", "1"), ("F;2;1;-", "243")]);
}

#[test]
fn the_c_and_s_codes_join_and_choose() {
    let fixture = Fixture::new();
    fixture.check(
        1,
        &[
            ("C;1 2", "7 250"),
            ("C1*2;3.", "7*25030."),
            ("C;\\<\\;*;\">\"", "<7>"),
            ("C;6, 1", "HARBOUR, 7"),
            ("C;4-5", "2-10]3-20]4-30"),
            ("S;4;'NONE'", "2]3]4"),
            ("A1-1|S;*;6", "HARBOUR"),
        ],
    );
    fixture.check(10, &[("S;*;'?'", "C1]?]C9"), ("S;5;", "10]]30")]);
}

#[test]
fn tn_counts_from_the_right_only_in_a_right_justified_definition() {
    let (fixture, order) = (Fixture::new(), marked(ORDER));
    for (code, justification, expected) in
        [("T3", "L", "HAR"), ("T3", "R", "OUR"), ("T2,3", "R", "ARB"), ("T9", "R", "HARBOUR")]
    {
        assert_eq!(
            fixture.shown(&item(6, "", code, justification), &Row::new(b"", &order)),
            expected
        );
    }
}

#[test]
fn translation_follows_its_letter_when_there_is_no_item() {
    let fixture = Fixture::new();
    let missing = "in dictionary item 'IT', 'C9' has no translation in file CLIENTS";
    fixture.define("CLIENTS", "SHOUT", "C;1;'!'");
    fixture.check(
        10,
        &[
            ("TCLIENTS;X;;2", "LEEDS YORK EAST]]"),
            ("TCLIENTS;X2;;2", "YORK EAST]]"),
            ("TCLIENTS;C3;;2", "C1]]C9"),
            ("TCLIENTS;I;;1", "HOLT]]C9"),
            ("TCLIENTS;X;;0", "C1]]"),
            ("TCLIENTS;V;1;", "C1]]C9"),
            ("TCLIENTS;X;;SHOUT", "HOLT!]]"),
            ("TCLIENTS;V;;1", missing),
            ("TCLIENTS;O;;1", missing),
        ],
    );
}

#[test]
fn a_literal_goes_backwards_through_attribute_7_alone() {
    let fixture = Fixture::new();
    let input = |external: &str, literal: &str| {
        let definition = fixture.compile(&item(1, external, "MX", "L")).unwrap();
        definition.input(literal.as_bytes()).map(|internal| unmarked(&internal)).ok()
    };
    assert_eq!(input("MR2|MX", "302E3035").as_deref(), Some("5"));
    assert_eq!(input("A1*2|MR2", "1.5").as_deref(), Some("150"));
    assert_eq!(input("TCLIENTS;I;4;1|MCU", "Holt").as_deref(), Some("C1"));
    assert_eq!(input("TCLIENTS;O;4;1", "AMES").as_deref(), Some("AMES"));
    assert_eq!(input("TCLIENTS;I;4;1", "AMES"), None);
}

#[test]
fn attribute_7_works_at_the_position_of_each_element() {
    let (fixture, order) = (Fixture::new(), marked(ORDER));
    let shown = |code| fixture.shown(&item(4, code, "A4+'1'", "R"), &Row::new(b"", &order));
    assert_eq!(shown("F;LPV;5;*|MR1"), "3.0]8.0]15.0");
    assert_eq!(shown("ANV:'/':S(4):'/':5"), "1/9/10]2/9/20]3/9/30");
    assert_eq!(shown("ANV"), "1]2]3");
}

#[test]
fn an_operand_that_has_run_out_is_null_and_the_steps_on_it_still_apply() {
    Fixture::new().check(
        0,
        &[
            ("A1+'10'+4", "19]13]14"),
            ("A1+4+'10'", "19]13]14"),
            ("FS;1;C10;+;4;*", "34]30]40"),
            ("AS((1+'10')*4)", "104"),
            ("AS(1+'10')*4", "34]51]68"),
            ("A4*(1='')", "0]3]4"),
            ("C;6-4", "HARBOUR-2]-3]-4"),
            ("A4:'-':7", "2-1\\-2]3-3\\-4\\-5]4-"),
        ],
    );
}

#[test]
fn a_formula_gives_the_same_whole_as_position_by_position() {
    let (fixture, order) = (Fixture::new(), marked("7^1]2]3^4\\5]6^^8\\9\\1"));
    let (row, mut random) = (Row::new(b"1", &order), fastrand::Rng::with_seed(42));
    for _ in 0..500 {
        let mut code = "A".to_owned();
        for _ in 0..4 {
            code += ["1", "2", "3", "4", "5", "1R", "3R", "3RR", "'2'"][random.usize(..9)];
            code += ["+", "-", "*", ":", "="][random.usize(..5)];
        }
        let code = code + "2";
        let whole = fixture.compile(&item(2, "", &code, "L")).unwrap();
        let single = fixture.compile(&item(2, &code, "", "L")).unwrap();
        for (position, element) in elements(whole.internal(&row, &mut Vec::new()).unwrap()) {
            let mut alone = Vec::new();
            single.external(&row, b"", position, &mut alone).unwrap();
            assert_eq!(element, alone, "{code} at {position:?}");
        }
    }
}

#[test]
fn a_bracket_in_a_literal_does_not_join_two_codes() {
    Fixture::new().check(
        0,
        &[
            ("A'(':6|MCL|ALPV:')'", "(harbour)"),
            ("F;C(;6;:|MCL|F;LPV;C);:", "(harbour)"),
            ("A')':6(T1,3|MCL)", ")har"),
        ],
    );
}

#[test]
fn blanks_after_a_code_are_ignored_unless_they_mean_something() {
    let fixture = Fixture::new();
    fixture.check(6, &[("MCL ", "harbour"), ("T1,3 | MCT  ", "Har")]);
    fixture.check(1, &[("D2/ ", "01/07/68"), ("D2 ", "01 07 68")]);
}

#[test]
fn a_call_is_not_taken_for_a_concatenation() {
    Fixture::new().check_refusals(&[("CALL PRICE2", "a dictionary cannot call a subroutine")]);
}

#[test]
fn a_total_line_reads_running_totals_and_the_break_attribute() {
    let fixture = Fixture::new();
    let [two, three] = [2, 3].map(|number| fixture.compile(&item(number, "", "", "R")).unwrap());
    let totals = [(&two, b"900".to_vec()), (&three, b"40".to_vec()), (&two, b"1".to_vec())];
    let counters = Counters { item: 8, details: 3, break_level: 255 };
    let row = Row { totals: Some(&totals), counters, ..Row::default() };
    for (code, expected) in
        [("A2/3", "22"), ("A5", "0"), ("A2/ND:NB:NI", "3002558"), ("TCLIENTS;X;;1;3", "ALL")]
    {
        let (definition, mut out) = (fixture.compile(&item(1, code, "", "R")).unwrap(), Vec::new());
        definition.external(&row, b"C1", Position::FIRST, &mut out).unwrap();
        assert_eq!(unmarked(&out), expected);
    }
}

#[test]
fn dependencies_include_those_of_named_definitions() {
    let fixture = Fixture::new();
    fixture.define("ORDERS", "AGE", "AD-1");
    let of = |external, internal| {
        let definition = fixture.compile(&item(1, external, internal, "L")).unwrap();
        [definition.internal_dependencies(), definition.external_dependencies()]
    };
    let none = Dependencies::default();
    assert_eq!(
        of("AND", "AN(AGE)"),
        [Dependencies { clock: true, ..none }, Dependencies { counters: true, ..none }]
    );
    assert_eq!(of("D2/", "F;1;(TCLIENTS;X;;1)"), [Dependencies { files: true, ..none }, none]);
    assert!(of("", "A9998")[0].counters && of("", "ANV*NL")[0].item_alone());
}

#[test]
fn a_malformed_code_is_refused_with_its_place() {
    Fixture::new().check_refusals(&[
        ("A1+", "in dictionary item 'IT', 'A1+' cannot be read: expected an operand at the end"),
        ("A(1+2", "expected ')' at the end"),
        ("A1 2", "expected an operator or the end at '2'"),
        ("A'X", "expected a closing ' at the end"),
        ("AN(NONE)", "a code refers to 'NONE', which is not a data definition item"),
        ("F;1;+;2", "the last step of 'F;1;+' needs 2 on the stack, and there is 1"),
        ("F;1;Q", "expected an operand or an operator at 'Q'"),
        ("F;", "expected an operand at the end"),
        ("F;1;(MTX)", "'MTX' cannot be read: this code is written MT{H}{S}{separator}, as in MTHS"),
        ("C;", "expected an attribute number, a literal or * at the end"),
        ("S;1", "expected ';' at the end"),
        ("TNONE;X;;1", "'TNONE;X;;1' cannot translate: 'NONE' is not a file name"),
    ]);
}

#[test]
fn a_cycle_is_named_and_a_shared_name_is_not_one() {
    let fixture = Fixture::new();
    fixture.define("ORDERS", "P", "AN(Q)");
    fixture.define("ORDERS", "Q", "TCLIENTS;X;;P");
    fixture.define("CLIENTS", "P", "TORDERS;X;;P");
    fixture.check_refusals(&[("AN(P)", "the definition leads back to itself: P -> Q -> P -> P")]);
    fixture.define("CLIENTS", "P", "MCU");
    assert!(fixture.compile(&item(1, "AN(P)", "AN(P):N(P)", "L")).is_ok());
}

#[test]
fn depth_work_and_size_have_limits() {
    let fixture = Fixture::new();
    for level in 0..100 {
        fixture.define("ORDERS", &format!("D{level}"), &format!("AN(D{})", level + 1));
        fixture.define("ORDERS", &format!("W{level}"), &format!("AN(W{0})+N(W{0})", level + 1));
    }
    fixture.define("ORDERS", "W20", "");
    let brackets = format!("A{}", "(".repeat(100_000));
    let conversions = format!("F;1;{}L{}", "(F;1;".repeat(500), ")".repeat(500));
    let too_deep = "nested more than 64 deep";
    fixture.check_refusals(&[
        (&brackets, too_deep),
        (&conversions, too_deep),
        ("AN(D0)", too_deep),
        ("AN(W0)", "more than 10000 steps, counting those of each item they name"),
    ]);
    let squares = format!("F;2{}", ";P;*".repeat(5));
    let overflow = "in dictionary item 'IT', a number has more than 38 digits, for item 'AB:12'";
    fixture.check(1, &[(&squares, overflow)]);
}

#[test]
fn no_code_panics() {
    const PIECES: &[&str] = &[
        "0", "1", "4", "7", "9", "10", "R", ";", ";", ";", "(", ")", "[", "]", ",", "'", "'2'",
        "+", "-", "*", "/", ":", "<", "S", "S(", "P", "_", "^", "NV", "NS", "LPV", "C", "(G",
        "(A4)", "IF", "THEN", "|", "[]", " ",
    ];
    let (fixture, order) = (Fixture::new(), marked(ORDER));
    let (mut random, mut compiled) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..30_000 {
        let mut code = ["A", "C", "F", "F;4;7;", "S;"][random.usize(..5)].to_owned();
        code.extend((0..random.usize(..7)).map(|_| PIECES[random.usize(..PIECES.len())]));
        let shown = fixture.shown(&item(7, &code, &code, "R"), &Row::new(b"1", &order));
        compiled += usize::from(!shown.starts_with("in dictionary item"));
    }
    assert!(compiled > 1000, "only {compiled} codes were well formed");
}

#[test]
fn a_definition_can_be_shared_between_threads() {
    let (fixture, order) = (Fixture::new(), marked(ORDER));
    let definition = fixture.compile(&item(10, "", "TCLIENTS;X;;1", "L")).unwrap();
    let evaluate =
        || unmarked(definition.internal(&Row::new(b"1", &order), &mut Vec::new()).unwrap());
    assert_eq!(std::thread::scope(|scope| scope.spawn(evaluate).join().unwrap()), "HOLT]]");
}
