//! Reads the table of items: by id, or a page at a time with no transaction held between pages.

use postgres::Row;

use super::connection::Connection;
use crate::storage::engine::{AuditVisitor, SectionId, Snapshot};
use crate::storage::registry::Source;
use crate::storage::{MAX_ID_LENGTH, Result, index};

/// A longer item travels alone, which bounds the size of a reply that holds many.
const LARGE: i32 = 8 << 10;

const FIRST_PAGE: i64 = 64;
const LONGEST_PAGE: i64 = 4096;

/// No id of any section comes after this one.
const LAST_ID: &[u8] = &[u8::MAX; index::KEY_LENGTH + MAX_ID_LENGTH];

const READ: &str = "select item from items where file = $1 and id = $2";
const READ_MANY: &str = "
    select wanted.place, found.item
    from unnest($2::bytea[]) with ordinality as wanted (id, place),
    lateral (select case when octet_length(item) <= $3 then item end as item
        from items where file = $1 and id = wanted.id offset 0) as found";
const PAGE: &str = "
    select id, case when octet_length(item) <= $5 then item end
    from items where file = $1 and id >= $2 and id <= $3 order by id limit $4";
const IDS: &str = "select id from items where file = $1 and id >= $2 order by id limit $3";
const HIGHEST_ID: &str = "select id from items where file = $1 order by id desc limit 1";
const NEXT_FILE: &str = "select file from items where file > $1 order by file limit 1";

/// What a read of many items brings for one of them.
#[derive(Clone)]
pub(super) enum Fetched {
    Absent,
    Item(Vec<u8>),
    /// It must be read by itself.
    Large,
}

/// Replaces `item` with the stored item, and says whether there is one.
pub(super) fn read(
    connection: &mut Connection,
    section: SectionId,
    id: &[u8],
    item: &mut Vec<u8>,
) -> Result<bool> {
    let rows = connection.query(READ, &[&i64::from(section), &id])?;
    Ok(rows.first().map(|row| row.get::<_, &[u8]>(0).clone_into(item)).is_some())
}

pub(super) fn read_many(
    connection: &mut Connection,
    section: SectionId,
    ids: &[&[u8]],
) -> Result<Vec<Fetched>> {
    let mut fetched = vec![Fetched::Absent; ids.len()];
    for row in connection.query(READ_MANY, &[&i64::from(section), &ids, &LARGE])? {
        fetched[row.get::<_, i64>(0) as usize - 1] =
            row.get::<_, Option<Vec<u8>>>(1).map_or(Fetched::Large, Fetched::Item);
    }
    Ok(fetched)
}

/// The lowest id that comes after `id`.
fn successor(id: &[u8]) -> Vec<u8> {
    [id, &[0]].concat()
}

/// Every id of a section, in order.
pub(super) fn ids(connection: &mut Connection, section: SectionId) -> Result<Vec<Vec<u8>>> {
    let mut ids: Vec<Vec<u8>> = Vec::new();
    loop {
        let first = ids.last().map(|id| successor(id)).unwrap_or_default();
        let rows = connection.query(IDS, &[&i64::from(section), &first, &LONGEST_PAGE])?;
        ids.extend(rows.iter().map(|row| row.get::<_, Vec<u8>>(0)));
        if rows.len() < LONGEST_PAGE as usize {
            return Ok(ids);
        }
    }
}

/// A pass over a range of ids.
pub(super) struct Pages {
    section: SectionId,
    /// Where the next page starts, unless there is none.
    next: Option<Vec<u8>>,
    last: Vec<u8>,
    size: i64,
    rows: std::vec::IntoIter<Row>,
}

impl Pages {
    fn new(section: SectionId, first: &[u8], last: &[u8]) -> Self {
        let (next, last) = (Some(first.to_vec()), last.to_vec());
        Self { section, next, last, size: FIRST_PAGE, rows: Vec::new().into_iter() }
    }

    /// The whole section. Its end is fixed now, so that a scan does not chase what it appends.
    pub fn of_section(connection: &mut Connection, section: SectionId) -> Result<Self> {
        let rows = connection.query(HIGHEST_ID, &[&i64::from(section)])?;
        Ok(Self::new(section, b"", rows.first().map_or(&[][..], |row| row.get(0))))
    }

    /// Goes on while `accepts` holds for each id and item, and says whether it held to the end.
    pub fn all(
        &mut self,
        connection: &mut Connection,
        accepts: &mut dyn FnMut(&[u8], &[u8]) -> bool,
    ) -> Result<bool> {
        let mut large = Vec::new();
        while let Some(row) = self.next_row(connection)? {
            let id = row.get(0);
            let item = match row.get(1) {
                Some(item) => item,
                None if read(connection, self.section, id, &mut large)? => &large[..],
                None => continue,
            };
            if !accepts(id, item) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn next_row(&mut self, connection: &mut Connection) -> Result<Option<Row>> {
        if let (0, Some(first)) = (self.rows.len(), &self.next) {
            let file = i64::from(self.section);
            let rows = connection.query(PAGE, &[&file, first, &self.last, &self.size, &LARGE])?;
            let is_full = rows.len() as i64 == self.size;
            self.next = rows.last().filter(|_| is_full).map(|row| successor(row.get(0)));
            self.size = LONGEST_PAGE.min(4 * self.size);
            self.rows = rows.into_iter();
        }
        Ok(self.rows.next())
    }
}

/// Shows `visit` every section, id and item in order, and returns the faults.
pub(super) fn audit(connection: &mut Connection, visit: &mut AuditVisitor) -> Result<Vec<String>> {
    let (mut file, mut faults) = (i64::MIN, Vec::new());
    while let Some(row) = connection.query(NEXT_FILE, &[&file])?.first() {
        file = row.get(0);
        let Ok(section) = SectionId::try_from(file) else {
            faults.push(format!("section {file} has items but belongs to no file"));
            continue;
        };
        Pages::new(section, b"", LAST_ID).all(connection, &mut |id, item| {
            visit(section, id, Some(item));
            true
        })?;
    }
    Ok(faults)
}

impl Source for Connection {
    fn item(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        let mut item = Vec::new();
        Ok(read(self, section, id, &mut item)?.then_some(item))
    }
}

impl Snapshot for Connection {
    fn all(
        &mut self,
        section: SectionId,
        first: &[u8],
        last: &[u8],
        accepts: &mut dyn FnMut(&[u8], &[u8]) -> bool,
    ) -> Result<bool> {
        Pages::new(section, first, last).all(self, accepts)
    }
}
