//! The files of the host: OPENSEQ and its statements, OSREAD, OSWRITE, OSDELETE and OPENPATH.
//!
//! Nothing is held back: each write goes to the host at once, after the site's pending writes have
//! been committed, since another process could read it. Every statement is an [`attempt`].

use std::cell::RefCell;
use std::ffi::OsStr;
use std::fs;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rustix::fs::{FlockOperation, fcntl_lock};
use rustix::io::Errno;

use super::environment::os_value;
use super::files::{found, or_halt};
use super::recovery::{attempt, commit};
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::site::FileName;
use crate::storage::File;
use crate::value::{MAX_LENGTH, Text, Value, View, checked_length};

/// STATUS() when OPENSEQ names a file that is not a directory file, or no file.
const NOT_A_DIRECTORY: i64 = 1;
const NO_SUCH_FILE: i64 = 2;

/// What OPENSEQ leaves in its variable.
struct Sequential {
    path: PathBuf,
    state: State,
}

enum State {
    /// CREATE or the first write makes it.
    Missing,
    Open {
        reader: BufReader<fs::File>,
        is_changed: bool,
    },
    Closed,
}

fn path_of(text: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(text))
}

fn or_fail<T>(path: &Path, result: io::Result<T>) -> T {
    result.unwrap_or_else(|error| fail(Fault::HostFile { path: path.to_owned(), error }))
}

/// `None` if there is no such file, and STATUS() then says so.
fn if_present<T>(machine: &mut Machine, path: &Path, result: io::Result<T>) -> Option<T> {
    if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
        machine.run.library.status = NO_SUCH_FILE;
        return None;
    }
    Some(or_fail(path, result))
}

fn sequential_in(value: &Value) -> Option<&RefCell<Sequential>> {
    match value.view() {
        View::Handle(handle) => handle.downcast_ref(),
        _ => None,
    }
}

/// Devices and pipes have nothing to make durable.
fn sync(file: &fs::File) -> io::Result<()> {
    if file.metadata()?.is_file() { file.sync_data() } else { Ok(()) }
}

impl Sequential {
    /// Opens it for update, or else just to read.
    fn open(path: &Path) -> io::Result<State> {
        let opened = fs::File::options().read(true).write(true).open(path).or_else(|error| {
            match error.kind() {
                ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => fs::File::open(path),
                _ => Err(error),
            }
        });
        match opened {
            Ok(file) => Ok(State::Open { reader: BufReader::new(file), is_changed: false }),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(State::Missing),
            Err(error) => Err(error),
        }
    }

    fn reader(&mut self) -> Option<&mut BufReader<fs::File>> {
        match &mut self.state {
            State::Open { reader, .. } => Some(reader),
            State::Missing | State::Closed => None,
        }
    }

    /// The file, made if need be, at the position that reading has reached.
    fn writer(&mut self) -> io::Result<&mut fs::File> {
        if let State::Missing = self.state {
            let mut options = fs::File::options();
            let file =
                options.read(true).write(true).create(true).truncate(false).open(&self.path)?;
            self.state = State::Open { reader: BufReader::new(file), is_changed: true };
            self.lock();
        }
        let State::Open { reader, is_changed } = &mut self.state else {
            return Err(Errno::BADF.into());
        };
        *is_changed = true;
        if !reader.buffer().is_empty() {
            let position = reader.stream_position()?;
            reader.seek(SeekFrom::Start(position))?;
        }
        Ok(reader.get_mut())
    }

    /// False only if another process has the lock.
    fn lock(&mut self) -> bool {
        let lock = |reader: &mut BufReader<fs::File>| {
            fcntl_lock(reader.get_ref(), FlockOperation::NonBlockingLockExclusive)
        };
        !matches!(self.reader().map(lock), Some(Err(Errno::AGAIN | Errno::ACCESS)))
    }

    fn flush(&mut self) -> io::Result<bool> {
        if let State::Open { reader, is_changed } = &mut self.state
            && std::mem::take(is_changed)
        {
            sync(reader.get_ref())?;
        }
        Ok(true)
    }
}

/// Attempts a statement on the sequential file in `value`.
fn on_file(
    machine: &mut Machine,
    value: &Value,
    action: impl FnOnce(&mut Machine, &mut Sequential) -> io::Result<bool>,
) -> bool {
    attempt(machine, |machine| {
        let file = sequential_in(value).map(RefCell::borrow_mut);
        let Some(mut file) = file.filter(|file| !matches!(file.state, State::Closed)) else {
            fail(Fault::NotAFile(format!("{value:?}, used as a sequential file,")));
        };
        let outcome = action(machine, &mut file);
        or_fail(&file.path, outcome)
    })
}

/// The same, for a statement that writes.
fn change_file(
    machine: &mut Machine,
    value: &Value,
    change: impl FnOnce(&mut fs::File) -> io::Result<()>,
) -> bool {
    commit(machine);
    on_file(machine, value, |_, file| change(file.writer()?).map(|()| true))
}

/// OPENSEQ, of a path, or of an item if a `directory` file is named. It leaves its variable's value
/// to be fetched even when the file is missing.
pub fn open_sequential(machine: &mut Machine, directory: Text<'_>, name: Text<'_>) -> bool {
    machine.run.fetched = Value::NULL;
    attempt(machine, |machine| {
        let path = match &*directory {
            [] => Some(path_of(&name).to_owned()),
            directory => item_path(machine, directory, &name),
        };
        let Some(path) = path else { return false };
        let mut file = Sequential { state: or_fail(&path, Sequential::open(&path)), path };
        file.lock();
        let exists = file.reader().is_some();
        machine.run.fetched = Value::handle(RefCell::new(file));
        exists
    })
}

fn item_path(machine: &mut Machine, directory: &[u8], id: &[u8]) -> Option<PathBuf> {
    machine.site("OPENSEQ of an item");
    let file = or_halt(machine.session.open(&FileName::parse(directory)));
    let path = file.as_ref().and_then(|file| file.item_path(id));
    if path.is_none() {
        machine.run.library.status = if file.is_some() { NOT_A_DIRECTORY } else { NO_SUCH_FILE };
    }
    path
}

/// Whether another process has the file open, for the LOCKED of OPENSEQ.
pub fn is_busy(file: &Value) -> bool {
    sequential_in(file).is_some_and(|file| !file.borrow_mut().lock())
}

pub fn create(machine: &mut Machine, file: &Value) -> bool {
    change_file(machine, file, |_| Ok(()))
}

/// READSEQ.
pub fn read_line(machine: &mut Machine, file: &Value) -> bool {
    on_file(machine, file, |machine, file| {
        let Some(reader) = file.reader() else { return Ok(false) };
        let mut read = Ok(0);
        let line = Value::build(|line| {
            read = reader.take(MAX_LENGTH as u64 + 1).read_until(b'\n', line);
            line.pop_if(|last| *last == b'\n');
        });
        Ok(found(machine, (read? > 0).then_some(line)))
    })
}

/// READBLK. The last block may be short.
pub fn read_block(machine: &mut Machine, file: &Value, length: i64) -> bool {
    on_file(machine, file, |machine, file| {
        let Some(reader) = file.reader() else { return Ok(false) };
        let block = read_value(reader.take(length.max(0) as u64))?;
        Ok(found(machine, Some(block).filter(|block| block.length() > 0)))
    })
}

fn read_value(source: impl Read) -> io::Result<Value> {
    let mut read = Ok(0);
    let text = Value::build(|out| read = source.take(MAX_LENGTH as u64 + 1).read_to_end(out));
    read.map(|_| text)
}

/// WRITEBLK, and WRITESEQ with the line feed added.
pub fn write(machine: &mut Machine, text: Text<'_>, file: &Value, at_end: bool) -> bool {
    change_file(machine, file, |file| {
        if at_end {
            file.seek(SeekFrom::End(0))?;
        }
        file.write_all(&text)
    })
}

/// A negative offset stays where the file is.
fn move_to(file: &mut impl Seek, offset: i64) -> io::Result<()> {
    u64::try_from(offset).map_or(Ok(()), |offset| file.seek(SeekFrom::Start(offset)).map(drop))
}

/// OSBREAD.
pub fn read_at(machine: &mut Machine, file: &Value, length: i64, offset: i64) -> bool {
    on_file(machine, file, |machine, file| {
        let reader = file.reader().ok_or(Errno::NOENT)?;
        move_to(reader, offset)?;
        Ok(found(machine, Some(read_value(reader.take(length.max(0) as u64))?)))
    })
}

/// OSBWRITE.
pub fn write_at(machine: &mut Machine, block: Text<'_>, file: &Value, offset: i64) -> bool {
    change_file(machine, file, |file| move_to(file, offset).and_then(|()| file.write_all(&block)))
}

/// WEOFSEQ.
pub fn truncate(machine: &mut Machine, file: &Value) -> bool {
    change_file(machine, file, |file| match file.metadata()?.is_file() {
        true => file.stream_position().and_then(|position| file.set_len(position)),
        false => Ok(()),
    })
}

/// SEEK from the start (0), the present position (1) or the end (2), to a place within the file.
pub fn seek(machine: &mut Machine, file: &Value, offset: i64, origin: i64) -> bool {
    on_file(machine, file, |_, file| {
        let Some(reader) = file.reader() else { return Ok(offset == 0) };
        let length = reader.get_ref().metadata()?.len();
        let base = match origin {
            0 => 0,
            1 => reader.stream_position()?,
            2 => length,
            _ => return Ok(false),
        };
        match base.checked_add_signed(offset).filter(|&position| position <= length) {
            Some(position) => reader.seek(SeekFrom::Start(position)).map(|_| true),
            None => Ok(false),
        }
    })
}

pub fn flush(machine: &mut Machine, file: &Value) -> bool {
    on_file(machine, file, |_, file| file.flush())
}

/// CLOSE and CLOSESEQ. Only a sequential file has anything to close.
pub fn close(machine: &mut Machine, file: &Value) -> bool {
    attempt(machine, |_| {
        if let Some(mut file) = sequential_in(file).map(RefCell::borrow_mut) {
            let flushed = file.flush();
            file.state = State::Closed;
            or_fail(&file.path, flushed);
        }
        true
    })
}

/// OSREAD.
pub fn read_whole(machine: &mut Machine, path: Text<'_>) -> bool {
    let path = path_of(&path);
    attempt(machine, |machine| {
        let read = fs::File::open(path).and_then(|file| {
            checked_length(file.metadata()?.len() as usize);
            read_value(file)
        });
        let text = if_present(machine, path, read);
        found(machine, text)
    })
}

/// OSWRITE.
pub fn write_whole(machine: &mut Machine, text: Text<'_>, path: Text<'_>) -> bool {
    let path = path_of(&path);
    commit(machine);
    attempt(machine, |_| {
        let mut file = or_fail(path, fs::File::create(path));
        or_fail(path, file.write_all(&text).and_then(|()| sync(&file)));
        true
    })
}

/// OSDELETE.
pub fn delete(machine: &mut Machine, path: Text<'_>) -> bool {
    let path = path_of(&path);
    commit(machine);
    attempt(machine, |machine| if_present(machine, path, fs::remove_file(path)).is_some())
}

/// OPENPATH.
pub fn open_directory(machine: &mut Machine, path: Text<'_>) -> bool {
    let site = machine.site("OPENPATH");
    attempt(machine, |machine| {
        found(machine, site.open_directory(path_of(&path)).map(Value::handle))
    })
}

/// FILEINFO: whether it is an open file (key 0), its name (1), its path (2) and its kind (3).
pub fn file_fact(file: &Value, key: i64) -> Value {
    const KEYED: i64 = 3;
    const DIRECTORY: i64 = 4;
    const SEQUENTIAL: i64 = 5;
    let facts = match (file.view(), sequential_in(file).map(RefCell::borrow)) {
        (_, Some(file)) if !matches!(file.state, State::Closed) => {
            [os_value(&file.path), os_value(&file.path), SEQUENTIAL.into()]
        }
        (View::Handle(handle), _) if let Some(file) = handle.downcast_ref::<File>() => {
            match file.directory() {
                Some(path) => [file.name().into(), os_value(path), DIRECTORY.into()],
                None => [file.name().into(), Value::NULL, KEYED.into()],
            }
        }
        _ => return if key == 0 { 0.into() } else { Value::NULL },
    };
    match key {
        0 => 1.into(),
        1..=3 => facts[key as usize - 1].clone(),
        _ => Value::NULL,
    }
}
