//! Lists tape images, and restores the accounts on them.

use std::path::PathBuf;

use sma_runtime::site::Site;
use sma_runtime::tape::Drive;
use sma_stdlib::tape::{Problems, Request, list, restore};
use tempfile::TempDir;

use super::cases::{Cases, lines, marked};

const VOLUME_END: u8 = 0x1D;
const RECORD_END: u8 = 0x1E;
/// A restore makes a site, which is too slow to do for more than one input in so many.
const RESTORE_EVERY: usize = 100;

/// The first byte of the input says whether the rest is images as they are, or else the records of
/// a reel, a cartridge or a diskette. Framing them here lets a mutation change a record's length.
pub fn feed(input: &[u8]) -> bool {
    let Some((&form, volumes)) = input.split_first() else { return false };
    let directory = TempDir::new().unwrap();
    let volumes = volumes.splitn(3, |&byte| byte == VOLUME_END).enumerate();
    let paths: Vec<PathBuf> = volumes
        .map(|(number, volume)| {
            let path = directory.path().join(number.to_string());
            std::fs::write(&path, image(form, volume)).unwrap();
            path
        })
        .collect();
    let Ok(mut drive) = Drive::read_only(&paths) else { return false };
    if input.iter().map(|&byte| usize::from(byte)).sum::<usize>().is_multiple_of(RESTORE_EVERY) {
        let site = Site::create(directory.path().join("site")).unwrap();
        let summary = restore(&site, &mut drive, &Request::default(), &mut |_| Ok(()));
        summary.lines();
        return summary.errors("").is_empty();
    }
    let mut problems = Problems::default();
    let listed = list(&mut drive, &mut |_| Ok(()), &mut problems);
    listed.map_err(|stop| stop.to_string()).is_ok() && problems.is_empty()
}

/// An empty record stands for a filemark.
fn image(form: u8, volume: &[u8]) -> Vec<u8> {
    let frame = |record: &[u8]| match (form, record) {
        (b'D', []) => sector(b"EOF\xFF"),
        (b'D', _) => sector(&[&[0; 12], record].concat()),
        (_, []) => vec![0; 4],
        (b'C', _) => simh(&sector(record)),
        _ => simh(record),
    };
    match form {
        b'T' | b'C' | b'D' => volume.split(|&byte| byte == RECORD_END).flat_map(frame).collect(),
        _ => volume.to_vec(),
    }
}

fn sector(data: &[u8]) -> Vec<u8> {
    let mut sector = data.to_vec();
    sector.resize(512, b' ');
    sector
}

fn simh(record: &[u8]) -> Vec<u8> {
    let length = (record.len() as u32).to_le_bytes();
    [&length, record, &[0][..record.len() % 2], &length].concat()
}

/// A dump and a save of a few short items of the cases, in each form.
pub fn seeds(cases: &Cases) -> Vec<Vec<u8>> {
    let is_plain = |item: &&[u8]| item.len() < 60 && !item.iter().any(|it| b"_^|;".contains(it));
    let mut seeds = Vec::new();
    for item in cases.items().filter(is_plain).step_by(10) {
        let item =
            String::from_utf8_lossy(&lines(item).collect::<Vec<_>>().join(&b'^')).into_owned();
        for records in [dump(&item), save(&item)] {
            let records = marked(records.as_bytes(), b"_^|;", b"\xFF\xFE\xFB\x1E");
            seeds.extend(b"TCD".map(|form| [&[form], &records[..]].concat()));
            seeds.push([b"I", &image(b'T', &records)[..]].concat());
        }
    }
    seeds
}

/// SMA:201 6.3. Here and below `_`, `^` and `|` are marks, and `;` ends a record.
fn label(text: &str) -> String {
    format!("_L 01F4 12:34:56  04 JUL 1990 {text:46} ^01;")
}

fn dump(item: &str) -> String {
    format!("{}ONE^{item}|TWO^2^|_X;;", label("DATA BP"))
}

fn save(item: &str) -> String {
    let segment = |start: &str, text: &str| format!("_{start}^{:04X}{text}", 4 + text.len());
    let account = [
        segment("D^1^2", "SHOP^D^45^29^1^^^806C6817^SYS2^L^10^"),
        segment("D^2^3", "BP^DC^46^3^1^^^^^L^10^"),
        segment("D^3^4", "BP^D^47^3^1^^^^^L^10^"),
        segment("I4^0", &format!("ONE^{item}")),
        segment("B3^8D7", "ONE^CC^48^7^") + "_OC^0003^0B5F^",
        segment("I2^0", "ONE^P^E6^^^^BP^"),
        segment("I2^0", "PICK^PB^35^1076^"),
        segment("I1^0", "STORE^Q^SHOP^"),
    ];
    let system = segment("D^0^1", "SYSTEM^D^22^11^1^^^^^L^15^");
    format!("{}{system}_XC;;{}{}_XX;;", label("DATA"), label("DATA SHOP"), account.concat())
}
