//! Runs the commands of one case, and stops all that they started when its time is up.

use std::fs::File;
use std::io::{Read, Seek};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Output};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

use crate::Error;
use crate::process::{MOST_OUTPUT, file_holding};

/// The time that one case has left.
pub(crate) struct Deadline {
    start: Instant,
    limit: Duration,
    interrupted: Arc<AtomicBool>,
}

impl Deadline {
    /// Ends after `limit`, or as soon as `interrupted` is set.
    pub fn new(limit: Duration, interrupted: Arc<AtomicBool>) -> Self {
        Self { start: Instant::now(), limit, interrupted }
    }

    /// Runs a command to its end on the given standard input.
    ///
    /// Output goes to files: a daemon that the command starts would hold a pipe open for ever.
    pub fn run(&self, command: &mut Command, input: &[u8]) -> Result<Output, Error> {
        let outputs = [tempfile::tempfile()?, tempfile::tempfile()?];
        command.stdout(outputs[0].try_clone()?).stderr(outputs[1].try_clone()?);
        let mut child = (command.stdin(file_holding(input)?).process_group(0).spawn())
            .map_err(|error| format!("cannot run {}: {error}", command.get_program().display()))?;
        let status = self.wait(&mut child, &outputs);
        if status.is_err() {
            kill_process_group(Pid::from_child(&child), Signal::KILL)?;
            child.wait()?;
        }
        let [stdout, stderr] = outputs.map(contents);
        Ok(Output { status: status?, stdout: stdout?, stderr: stderr? })
    }

    fn wait(&self, child: &mut Child, outputs: &[File]) -> Result<ExitStatus, Error> {
        let overflows = |file: &File| file.metadata().is_ok_and(|it| it.len() > MOST_OUTPUT);
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            } else if self.interrupted.load(Ordering::Relaxed) {
                return Err("interrupted".into());
            } else if self.start.elapsed() > self.limit {
                return Err(format!("still running after {:?}", self.limit).into());
            } else if outputs.iter().any(overflows) {
                return Err(format!("more than {MOST_OUTPUT} bytes of output").into());
            }
            thread::sleep(Duration::from_millis(2));
        }
    }
}

fn contents(mut file: File) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MOST_OUTPUT).read_to_end(&mut bytes)?;
    Ok(bytes)
}
