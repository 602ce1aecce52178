//! CREATE-VIEW and DELETE-VIEW, as `psql` sees their work.

use sma_conformance::TestSite;
use sma_conformance::postgres::{Schema, is_skipped};

use crate::SMA;

/// Writes items, given with `^`, `]` and `|` for the three marks.
fn write(site: &TestSite, file: &str, items: &[(&str, &str)]) {
    let expression = |text: &str| {
        let byte = |byte| {
            format!(
                ":CHAR({})",
                b"|]^".iter().position(|&it| it == byte).map_or(byte, |at| 252 + at as u8)
            )
        };
        "''".to_owned() + &text.bytes().map(byte).collect::<String>()
    };
    let mut lines = vec![format!("OPEN {} TO F ELSE ABORT", expression(file))];
    lines.extend(
        items.iter().map(|(id, it)| format!("WRITE {} ON F,{}", expression(it), expression(id))),
    );
    site.write_source("LOAD", &lines.iter().map(String::as_str).collect::<Vec<_>>());
    site.tcl(&["BASIC BP LOAD", "RUN BP LOAD"]).success();
}

#[test]
fn a_view_has_typed_columns_and_a_row_for_each_value() {
    if is_skipped() {
        return;
    }
    let schema = Schema::unused();
    let site = TestSite::at(SMA, &schema.url());
    site.tcl(&["CREATE-FILE ORDERS"]).success();
    let definitions = [
        ("1", "S^1"),
        ("CLIENT", "A^1"),
        ("DUE.DATE", "A^2^^^^^D2/"),
        ("AT", "A^3^^^^^MTS"),
        ("PART", "A^4"),
        ("PRICE", "A^5^^^^^MD2,$"),
        ("TWICE", "A^0^^^^^^F;5;5;+"),
    ];
    write(&site, "DICT ORDERS", &definitions);
    let items = [("A", "Zoë^6576^3661^NUT]BOLT|PIN^1050]-7]3"), ("B", "C:\\376^soon"), ("C", "")];
    write(&site, "ORDERS", &items);
    assert_eq!(
        site.tcl(&["CREATE-VIEW ORDERS"]).success().replace(&schema.name, "sma"),
        "'TWICE' IS LEFT OUT: IT IS NOT A STORED ATTRIBUTE.\n\
         VIEW sma_main.orders CREATED.\nVIEW sma_main.orders_values CREATED.\n"
    );
    let rows = |sql| schema.sql(sql).success();
    // Day 6576 is 18 years and 5 leap days, less 1, after day 1: 1 January 1968.
    assert_eq!(
        rows("select id, client = 'Zoë', due_date, at from orders order by id"),
        "A|t|1986-01-01|01:01:01\nB|f|NULL|NULL\nC|NULL|NULL|NULL\n"
    );
    assert_eq!(rows("select * from orders where id = 'B'"), "B|C:\\376|NULL|NULL\n");
    assert_eq!(
        rows(
            "select value_number, subvalue_number, part, price from orders_values where id = 'A' order by 1, 2"
        ),
        "1|1|NUT|10.50\n2|1|BOLT|-0.07\n2|2|PIN|NULL\n3|1|NULL|0.03\n"
    );
    assert_eq!(rows("select sum(price), count(distinct id) from orders_values"), "10.46|3\n");
    let manual = include_str!("../../../docs/postgresql.md");
    let example = manual.split("```").find_map(|block| block.strip_prefix("sql\nselect")).unwrap();
    let example = format!("select{}", example.replace("sma_main.", "").replace("o.client", "o.id"));
    assert_eq!(rows(&example), "A|10.46\n");
    for change in ["delete from orders", "update orders_values set part = ''"] {
        assert!(schema.sql(change).stderr.contains("not automatically updatable"));
    }

    assert!(site.tcl(&["CREATE-VIEW ORDERS TWICE"]).failure().contains("CANNOT BE IN A VIEW"));
    assert!(site.tcl(&["CREATE-VIEW ORDERS NONE"]).failure().contains("NOT A DATA DEFINITION"));
    assert!(site.tcl(&["CREATE-VIEW BP"]).failure().contains("it is a directory"));
    site.tcl(&["CREATE-VIEW ORDERS AT"]).success();
    write(&site, "ORDERS", &[("D", "^^60")]);
    assert_eq!(rows("select * from orders where id = 'D'"), "D|00:01:00\n");
    site.tcl(&["DELETE-FILE ORDERS", "DELETE-VIEW ORDERS"]).success();
    assert!(schema.sql("select from orders").stderr.contains("does not exist"));
    assert!(site.tcl(&["DELETE-VIEW ORDERS"]).failure().contains("HAS NO VIEWS"));
}

#[test]
fn names_and_data_that_look_like_sql_are_only_names_and_data() {
    if is_skipped() {
        return;
    }
    let schema = Schema::unused();
    let site = TestSite::at(SMA, &schema.url());
    let (file, id) = ("X\";DROP/**/TABLE/**/ITEMS;$1", "');DELETE FROM items;--");
    site.tcl(&[&format!("CREATE-FILE '{file}'")]).success();
    let long = "é".repeat(40);
    let definitions = [
        ("A\" FROM items;--", "A^1"),
        ("ID", "A^2"),
        ("B\0\\'$$", "A^3"),
        (&format!("{long}1"), "A^4"),
        (&format!("{long}2"), "A^5"),
    ];
    write(&site, &format!("DICT {file}"), &definitions);
    write(&site, file, &[(id, "$1^\\^a\0b^'^\"")]);
    site.tcl(&[&format!("CREATE-VIEW '{file}'")]).success();
    let (view, cut) = ("\"x\"\";drop/**/table/**/items;$1\"", "é".repeat(28));
    let columns = format!("id, \"a\"\"_from_items;__\", id_2, \"b\\x00\\'$$\", {cut}, {cut}_2");
    let row = schema.sql(&format!("select {columns} from {view}")).success();
    assert_eq!(row, format!("{id}|$1|\\|a\\000b|'|\"\n"));

    site.tcl(&["CREATE-FILE A.B", "CREATE-FILE A-B", "CREATE-VIEW A.B"]).success();
    assert!(site.tcl(&["CREATE-VIEW A-B"]).failure().contains("\"a_b\" already exists"));
    crate::verify(&site).success();
}

#[test]
fn a_reader_needs_rights_on_the_views_alone_however_wide_they_are() {
    if is_skipped() {
        return;
    }
    let schema = Schema::unused();
    let site = TestSite::at(SMA, &schema.url());
    let fill = [
        "OPEN 'DICT WIDE' TO D ELSE ABORT",
        "FOR I = 1 TO 150; WRITE 'A':CHAR(254):I ON D,'C':I; NEXT I",
        "OPEN 'WIDE' TO F THEN WRITEV 'caf':CHAR(233) ON F,'K',150",
    ];
    site.write_source("FILL", &fill);
    site.tcl(&["CREATE-FILE WIDE", "BASIC BP FILL", "RUN BP FILL", "CREATE-VIEW WIDE"]).success();
    let name = &schema.name;
    let grants = format!(
        "create role {name}; grant usage on schema {name}_main to {name};
         grant select on all tables in schema {name}_main to {name}"
    );
    schema.sql(&grants).success();
    let as_reader = |sql: &str| schema.sql(&format!("set role {name}; {sql}"));
    assert_eq!(as_reader("select id, c150 = 'café' from wide_values").success(), "K|t\n");
    assert!(as_reader(&format!("table {name}.items")).stderr.contains("permission denied"));
}

#[test]
fn an_embedded_site_says_that_views_need_postgresql() {
    let said = TestSite::new(SMA).tcl(&["CREATE-VIEW ERRMSG"]).failure();
    assert!(said.contains("sma migrate --postgres"), "{said}");
}
