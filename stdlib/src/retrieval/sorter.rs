//! Sorts records by the bytes of their keys, within a budget of memory.
//!
//! When the records held pass the budget, they are sorted and written out as one run of a temporary
//! file; the runs are merged at the end. Equal keys keep the order in which they came.

mod record;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use self::record::{Record, in_turn, sort};
use crate::messages::Message;
use crate::tcl::{Failure, Outcome};

/// The least and the most that is read from a run at a time.
const BUFFER_SIZES: (usize, usize) = (512, 256 * 1024);

/// Takes records, and gives them back in order.
pub(super) struct Sorter {
    budget: usize,
    directory: PathBuf,
    /// The key and then the payload of each record held.
    bytes: Vec<u8>,
    records: Vec<Record>,
    spill: Option<Spill>,
}

struct Spill {
    file: File,
    runs: Vec<Range<u64>>,
}

impl Sorter {
    /// Holds about `budget` bytes, and puts the rest in a nameless file in `directory`.
    pub fn new(budget: usize, directory: &Path) -> Sorter {
        let directory = directory.to_owned();
        Sorter { budget, directory, bytes: Vec::new(), records: Vec::new(), spill: None }
    }

    /// Adds a record, whose payload is given in pieces.
    pub fn push(&mut self, key: &[u8], payload: &[&[u8]]) -> Outcome {
        self.hold(key, payload).map_err(|error| failure(&self.directory, &error))
    }

    fn hold(&mut self, key: &[u8], payload: &[&[u8]]) -> io::Result<()> {
        let length = |length: usize| u32::try_from(length).map_err(io::Error::other);
        let payload_length = length(payload.iter().map(|piece| piece.len()).sum())?;
        self.records.push(Record::new(self.bytes.len(), key, length(key.len())?, payload_length));
        self.bytes.extend_from_slice(key);
        payload.iter().for_each(|piece| self.bytes.extend_from_slice(piece));
        if self.bytes.len() + size_of_val(&self.records[..]) > self.budget {
            self.write_run()?;
        }
        Ok(())
    }

    fn write_run(&mut self) -> io::Result<()> {
        sort(&mut self.records, &self.bytes);
        let spill = match self.spill.take() {
            Some(spill) => spill,
            None => Spill { file: tempfile::tempfile_in(&self.directory)?, runs: Vec::new() },
        };
        let spill = self.spill.insert(spill);
        let mut writer = BufWriter::with_capacity(BUFFER_SIZES.1, &spill.file);
        let start = writer.stream_position()?;
        for record in in_turn(&self.records, &self.bytes) {
            writer.write_all(&record.key_length.to_le_bytes())?;
            writer.write_all(&record.payload_length.to_le_bytes())?;
            writer.write_all(record.key(&self.bytes))?;
            writer.write_all(record.payload(&self.bytes))?;
        }
        writer.flush()?;
        spill.runs.push(start..writer.stream_position()?);
        self.records.clear();
        self.bytes.clear();
        Ok(())
    }

    /// Hands each payload to `visit`, in the order of the keys.
    pub fn finish(mut self, mut visit: impl FnMut(&[u8]) -> Outcome) -> Outcome {
        if self.spill.is_some() {
            self.write_run().map_err(|error| failure(&self.directory, &error))?;
        }
        sort(&mut self.records, &self.bytes);
        let Sorter { budget, directory, bytes, records, spill } = self;
        match spill {
            None => in_turn(&records, &bytes).try_for_each(|record| visit(record.payload(&bytes))),
            Some(spill) => {
                drop((bytes, records));
                spill.merge(budget, &directory, visit)
            }
        }
    }
}

fn failure(directory: &Path, error: &io::Error) -> Failure {
    Message::new("SORT.FAILED").with(directory.display().to_string()).with(error.to_string()).into()
}

impl Spill {
    fn merge(
        &self,
        budget: usize,
        directory: &Path,
        mut visit: impl FnMut(&[u8]) -> Outcome,
    ) -> Outcome {
        let capacity = (budget / self.runs.len()).clamp(BUFFER_SIZES.0, BUFFER_SIZES.1);
        let reader = |range: &Range<u64>| {
            BufReader::with_capacity(capacity, Run { file: &self.file, unread: range.clone() })
        };
        let mut readers: Vec<_> = self.runs.iter().map(reader).collect();
        let mut advance = |head: &mut Head| {
            head.read(&mut readers[head.run]).map_err(|error| failure(directory, &error))
        };
        let mut heads = BinaryHeap::new();
        for run in 0..self.runs.len() {
            let mut head = Head { key: Vec::new(), run, payload: Vec::new() };
            if advance(&mut head)? {
                heads.push(Reverse(head));
            }
        }
        while let Some(mut least) = heads.peek_mut() {
            visit(&least.0.payload)?;
            if !advance(&mut least.0)? {
                PeekMut::pop(least);
            }
        }
        Ok(())
    }
}

/// Reads one run, with a position of its own.
struct Run<'a> {
    file: &'a File,
    unread: Range<u64>,
}

impl Read for Run<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = (self.unread.end - self.unread.start).min(buffer.len() as u64) as usize;
        let length = self.file.read_at(&mut buffer[..wanted], self.unread.start)?;
        self.unread.start += length as u64;
        Ok(length)
    }
}

/// The first record of a run that has not been handed on. It is ordered by key, then by run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    key: Vec<u8>,
    run: usize,
    payload: Vec<u8>,
}

impl Head {
    /// Moves to the run's next record, if it has one.
    fn read(&mut self, reader: &mut BufReader<Run>) -> io::Result<bool> {
        if reader.buffer().is_empty() && reader.get_ref().unread.is_empty() {
            return Ok(false);
        }
        for part in [&mut self.key, &mut self.payload] {
            let mut length = [0; 4];
            reader.read_exact(&mut length)?;
            part.resize(u32::from_le_bytes(length) as usize, 0);
        }
        reader.read_exact(&mut self.key)?;
        reader.read_exact(&mut self.payload)?;
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::Sorter;

    #[test]
    fn any_budget_gives_the_order_of_a_stable_sort() {
        let directory = tempfile::tempdir().unwrap();
        let mut random = fastrand::Rng::with_seed(401);
        let mut records: Vec<(Vec<u8>, Vec<u8>)> = Vec::new();
        for serial in 0..2000 {
            // Long runs of zeros, so that keys differ only past the prefix, or only in length.
            let key = (0..random.usize(..22)).map(|_| u8::from(random.u8(..9) == 0)).collect();
            records.push((key, serial.to_string().repeat(random.usize(..300)).into()));
        }
        let mut expected = records.clone();
        expected.sort_by(|a, b| a.0.cmp(&b.0));
        for budget in [0, 5000, 300_000, usize::MAX] {
            let mut sorter = Sorter::new(budget, directory.path());
            records.iter().for_each(|(key, payload)| sorter.push(key, &[payload]).unwrap());
            assert_eq!(sorter.spill.is_some(), budget != usize::MAX);
            let mut expected = expected.iter();
            let check = |payload: &[u8]| {
                assert_eq!(payload, expected.next().unwrap().1, "budget {budget}");
                Ok(())
            };
            sorter.finish(check).unwrap();
            assert_eq!(expected.len(), 0);
        }
    }

    #[test]
    fn many_keys_that_start_alike_are_in_the_order_of_a_stable_sort() {
        let mut random = fastrand::Rng::with_seed(401);
        let mut key = || {
            let mut key = vec![0; [0, 15, 40, 300][random.usize(..4)]];
            key.extend((0..random.usize(..6)).map(|_| random.u8(..3)));
            key
        };
        let mut records: Vec<_> = (0..20_000_u32).map(|serial| (key(), serial)).collect();
        let mut sorter = Sorter::new(usize::MAX, "unused".as_ref());
        records
            .iter()
            .for_each(|(key, serial)| sorter.push(key, &[&serial.to_le_bytes()]).unwrap());
        let mut serials = Vec::new();
        let collect = |payload: &[u8]| {
            serials.push(u32::from_le_bytes(payload.try_into().unwrap()));
            Ok(())
        };
        sorter.finish(collect).unwrap();
        records.sort();
        assert!(serials.iter().eq(records.iter().map(|(_, serial)| serial)));
    }

    #[test]
    fn a_directory_that_cannot_be_written_is_named() {
        let mut sorter = Sorter::new(0, "/no/such/directory".as_ref());
        let Err(crate::tcl::Failure::Message(message)) = sorter.push(b"A", &[]) else { panic!() };
        assert_eq!(message.parameters[0], b"/no/such/directory");
    }
}
