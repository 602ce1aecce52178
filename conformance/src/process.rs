//! Starts `sma` in surroundings of its own, and keeps a faulty build from hanging the tests.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::thread;
use std::time::{Duration, Instant};

/// Far longer than anything should take, even in a debug build on a busy machine.
pub(crate) const PATIENCE: Duration = Duration::from_secs(60);
pub(crate) const MOST_OUTPUT: u64 = 16 << 20;

/// A command that works and caches in `scratch`, and sees none of the user's settings.
pub(crate) fn command(program: &Path, scratch: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(scratch).env("SMA_CACHE", scratch.join("cache")).env("TERM", "vt100");
    command.env_remove("SMA_SITE").env_remove("SMA_ACCOUNT").env("NO_COLOR", "1");
    command.env_remove("SMA_TAPE").env("XDG_STATE_HOME", scratch.join("state"));
    command
}

/// Runs a command to its end on the given standard input.
pub(crate) fn run(command: &mut Command, input: &[u8]) -> io::Result<Output> {
    let stdin = file_holding(input)?;
    let mut child = command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    thread::scope(|scope| {
        let readers = [scope.spawn(|| drain(stdout)), scope.spawn(|| drain(stderr))];
        let status = wait(&mut child)?;
        let [stdout, stderr] = readers.map(|reader| reader.join().expect("reading cannot panic"));
        Ok(Output { status, stdout: stdout?, stderr: stderr? })
    })
}

/// A file with no name, to be read from its start.
pub(crate) fn file_holding(bytes: &[u8]) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    file.rewind()?;
    Ok(file)
}

fn drain(pipe: Option<impl Read>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if let Some(pipe) = pipe {
        pipe.take(MOST_OUTPUT).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Waits for a child, and kills one that outlasts [`PATIENCE`].
pub(crate) fn wait(child: &mut Child) -> io::Result<ExitStatus> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        thread::sleep(Duration::from_millis(2));
    }
    child.kill()?;
    child.wait()?;
    Err(io::Error::new(io::ErrorKind::TimedOut, format!("still running after {PATIENCE:?}")))
}
