//! Times whole processes, and checks what they print last.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use crate::Error;

/// More than any answer, and enough of a complaint.
const TAIL_BYTES: u64 = 2000;

/// A process that has ended.
pub(super) struct Finished {
    pub seconds: f64,
    pub status: ExitStatus,
    /// The end of its standard output.
    output: String,
    /// The end of its standard error.
    errors: String,
}

impl Finished {
    /// Runs a command. Its output goes to files, so that no reader competes with it for a core.
    pub(super) fn of(command: &mut Command) -> Result<Finished, Error> {
        let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(errors.try_clone()?);
        let start = Instant::now();
        let status = command.status();
        let seconds = start.elapsed().as_secs_f64();
        let status =
            status.map_err(|error| format!("{}: {error}", command.get_program().display()))?;
        Ok(Finished { seconds, status, output: tail(output)?, errors: tail(errors)? })
    }

    /// The last line of its output.
    pub(super) fn answer(&self) -> &str {
        self.output.trim_end().lines().next_back().unwrap_or_default().trim()
    }

    /// How it ended, and the last that it said.
    pub(super) fn complaint(&self) -> String {
        format!("ended with {}\n{}{}", self.status, self.output, self.errors)
    }
}

fn tail(mut file: File) -> io::Result<String> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Runs a command that must succeed.
pub(super) fn succeed(command: &mut Command) -> Result<Finished, Error> {
    let finished = Finished::of(command)?;
    if !finished.status.success() {
        return Err(format!("{} {}", command.get_program().display(), finished.complaint()).into());
    }
    Ok(finished)
}

/// A command, and the line that it must end by printing.
pub(super) struct Trial {
    pub command: Command,
    pub answer: String,
}

impl Trial {
    /// Runs it once.
    pub(super) fn seconds(&mut self) -> Result<f64, Error> {
        let finished = succeed(&mut self.command)?;
        let (printed, answer) = (finished.answer(), &self.answer);
        if printed != answer {
            let program = self.command.get_program().display();
            return Err(format!("{program} printed '{printed}', not '{answer}'").into());
        }
        Ok(finished.seconds)
    }
}

pub(super) fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The median of several measurements.
pub(super) fn median_of(
    rounds: usize,
    measure: impl FnMut() -> Result<f64, Error>,
) -> Result<f64, Error> {
    Ok(median(std::iter::repeat_with(measure).take(rounds).collect::<Result<_, _>>()?))
}

/// The median time of each trial, when they take turns.
pub(super) fn in_turns<const N: usize>(
    rounds: usize,
    mut trials: [Trial; N],
) -> Result<[f64; N], Error> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (trial, times) in trials.iter_mut().zip(&mut times) {
            times.push(trial.seconds()?);
        }
    }
    Ok(times.map(median))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trial(script: &str) -> Result<f64, Error> {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        Trial { command, answer: "42".into() }.seconds()
    }

    #[test]
    fn a_trial_must_succeed_and_end_with_the_answer() {
        trial("seq 5000; echo 42").unwrap();
        assert!(trial("echo 42; echo 142").unwrap_err().to_string().ends_with("'142', not '42'"));
        assert!(trial("echo 42; echo no >&2; false").unwrap_err().to_string().ends_with("no\n"));
    }
}
