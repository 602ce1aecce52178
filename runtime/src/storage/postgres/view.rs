//! Read-only SQL views of a file: one with a row for each item, and one with a row for each value.
//!
//! An account's views have a schema of their own, so that they can be granted without the tables.
//! Every name is a quoted identifier, and nothing else in the SQL comes from outside but numbers.

use std::collections::HashSet;

use super::connection::{Connection, quoted};
use super::{Postgres, schema};
use crate::storage::engine::SectionId;
use crate::storage::{Result, shown};

/// PostgreSQL cuts a name at 63 bytes. This leaves room for a suffix.
const LONGEST_NAME: usize = 56;

const ATTRIBUTE_MARK: &str = r"E'\\376'";
const VALUE_MARK: &str = r"E'\\375'";
const SUBVALUE_MARK: &str = r"E'\\374'";

/// What SQL makes of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SqlType {
    /// `text`.
    Text,
    /// `date`, from a day number.
    Date,
    /// `time`, from seconds after midnight.
    Time,
    /// `numeric`, from a number with this many implied decimal places.
    Amount(usize),
}

/// One column of a file's views.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SqlColumn {
    /// Its name in the dictionary.
    pub name: Vec<u8>,
    /// The number of its attribute, from 1.
    pub attribute: usize,
    /// Its type.
    pub kind: SqlType,
    /// Leaves it out of the view that has a row for each item.
    pub is_multivalued: bool,
}

/// A name in lower case with `_` for the usual separators, so that most need no quotes in SQL.
fn sql_name(name: &[u8]) -> String {
    let mut name = shown(name).to_ascii_lowercase().replace(['.', '-', ',', ' '], "_");
    name.truncate(name.floor_char_boundary(LONGEST_NAME));
    if name.is_empty() { "_".to_owned() } else { name }
}

/// The quoted name of each column, with a number after any that another has taken.
fn column_names(columns: &[SqlColumn]) -> Vec<String> {
    let mut taken: HashSet<String> =
        ["id", "value_number", "subvalue_number"].map(String::from).into();
    let unused = |column: &SqlColumn| {
        let plain = sql_name(&column.name);
        let numbered = (2..).map(|number| format!("{plain}_{number}"));
        let mut names = [plain.clone()].into_iter().chain(numbered);
        quoted(&names.find(|name| taken.insert(name.clone())).expect("the numbers do not end"))
    };
    columns.iter().map(unused).collect()
}

/// The queries of the two views.
fn queries(section: SectionId, columns: &[SqlColumn]) -> [String; 2] {
    let (mut by_item, mut by_value) = (String::new(), String::new());
    let (mut values, mut subvalues, mut aliases) = (String::new(), String::new(), String::new());
    for (number, (column, name)) in columns.iter().zip(column_names(columns)).enumerate() {
        let typed = |data: String| match column.kind {
            SqlType::Text => format!(", as_text({data}) as {name}"),
            SqlType::Date => format!(", as_date({data}) as {name}"),
            SqlType::Time => format!(", as_time({data}) as {name}"),
            SqlType::Amount(places) => format!(", as_number({data}, {places}) as {name}"),
        };
        let attribute = format!("split.attributes[{}]", column.attribute);
        if !column.is_multivalued {
            let value = format!("split_part({attribute}, {VALUE_MARK}, 1)");
            by_item += &typed(format!("split_part({value}, {SUBVALUE_MARK}, 1)"));
        }
        by_value += &typed(format!("s.c{number}"));
        values += &format!(", string_to_array({attribute}, {VALUE_MARK})");
        subvalues += &format!(", string_to_array(v.c{number}, {SUBVALUE_MARK})");
        aliases += &format!(", c{number}");
    }
    // `offset 0` has each item split once, and the join makes the view one that cannot be updated.
    let items = format!(
        "items, lateral (select string_to_array(escaped(item), {ATTRIBUTE_MARK}) as attributes \
         offset 0) as split"
    );
    let id = "as_text(escaped(items.id)) as id";
    [
        format!("select {id}{by_item} from {items} where file = {section}"),
        format!(
            "select {id}, v.place::integer as value_number, s.place::integer as subvalue_number\
             {by_value} from {items},
             unnest(array[1]{values}) with ordinality as v (one{aliases}, place),
             unnest(array[1]{subvalues}) with ordinality as s (one{aliases}, place)
             where file = {section}"
        ),
    ]
}

/// Drops the views of a file, and returns their names.
fn drop_views(connection: &mut Connection, account: &[u8], file: &[u8]) -> Result<Vec<String>> {
    let sql = "delete from views where account = $1 and file = $2 returning account_schema, name";
    let mut names = Vec::new();
    for row in connection.query(sql, &[&account, &file])? {
        let (schema, name) = (row.get(0), row.get(1));
        connection.execute(&format!("drop view if exists {}.{}", quoted(schema), quoted(name)))?;
        names.push(format!("{schema}.{name}"));
    }
    names.sort();
    Ok(names)
}

impl Postgres {
    /// Makes the views of a file in place of any that it has, and returns their names.
    pub fn create_views(
        &self,
        (account, file): (&[u8], &[u8]),
        section: SectionId,
        columns: &[SqlColumn],
    ) -> Result<Vec<String>> {
        let schema = sql_name(&[self.schema.as_bytes(), account].join(&b'_'));
        let names = [sql_name(file), format!("{}_values", sql_name(file))];
        self.change_views(|connection| {
            drop_views(connection, account, file)?;
            schema::ensure_schema(connection, &schema)?;
            for (name, query) in names.iter().zip(queries(section, columns)) {
                let view = format!("{}.{}", quoted(&schema), quoted(name));
                connection
                    .once(&format!("create view {view} with (security_barrier) as {query}"), &[])?;
                let record = "insert into views values ($1, $2, $3, $4)
                    on conflict (account_schema, name) do update set account = $3, file = $4";
                connection.query(record, &[name, &schema, &account, &file])?;
            }
            Ok(names.iter().map(|name| format!("{schema}.{name}")).collect())
        })
    }

    /// Removes the views of a file, which need not exist any more, and returns their names.
    pub fn delete_views(&self, account: &[u8], file: &[u8]) -> Result<Vec<String>> {
        self.change_views(|connection| drop_views(connection, account, file))
    }

    /// Waiting for a reader of a view must not hold up the site's writers, so this takes no gate.
    fn change_views<T>(&self, change: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        let connection = &mut self.session().connection;
        let outcome = connection.begin_writing("lock table views in exclusive mode");
        let outcome = outcome.and_then(|()| change(connection));
        connection.end(outcome)
    }
}
