//! The interface through which the BASIC verb reaches the compiler.
//!
//! A job is plain data, so the compiler may be in this process or, for a built executable, in the
//! installed `sma`. It reads no file: it says which included items it needs, and is asked again.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde::{Deserialize, Serialize};
use sma_runtime::abi::INTERFACE;
use sma_runtime::flavor::Flavor;

/// A program and everything that it includes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    /// Its id.
    pub name: String,
    /// Where diagnostics say it is.
    pub path: String,
    /// Its lines.
    pub text: Vec<u8>,
    /// The answers to the compiler's requests so far.
    pub includes: Vec<Include>,
}

impl Source {
    /// The item `id`, before anything is known of what it includes.
    pub fn new(id: &[u8], path: &Path, text: Vec<u8>) -> Source {
        let (name, path) = (String::from_utf8_lossy(id).into_owned(), path.display().to_string());
        Source { name, path, text, includes: Vec::new() }
    }
}

/// An INCLUDE statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Request {
    /// The path of the item that holds it.
    pub from: String,
    /// The file that it names, if any.
    pub file: Option<String>,
    /// The item that it names.
    pub item: String,
}

/// What an INCLUDE statement brings in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Include {
    /// The statement.
    pub request: Request,
    /// The item's path and lines, or why there is none.
    pub found: Result<(String, Vec<u8>), String>,
}

/// One program to compile.
#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    /// The program.
    pub source: Source,
    /// Whose meanings apply, unless the program says.
    #[serde(serialize_with = "by_name")]
    pub flavor: Flavor,
    /// Where libraries go.
    pub directory: PathBuf,
    /// The key that the library must have. If none is given, the compiler hashes the source.
    pub key: Option<String>,
    /// Whether to build it for the debugger.
    pub is_for_debugger: bool,
}

fn by_name<S: serde::Serializer>(flavor: &Flavor, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(flavor.name())
}

impl Job {
    /// The file that holds the code with this key.
    pub fn library(&self, key: &str) -> PathBuf {
        library_in(&self.directory, key)
    }
}

pub(super) fn library_in(directory: &Path, key: &str) -> PathBuf {
    directory.join(format!("{key}-{INTERFACE:016x}.so"))
}

/// What came of a job.
#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// Add these to the source and ask again.
    Needs(Vec<Request>),
    /// It is over.
    Done {
        /// The errors and warnings, as people read them.
        diagnostics: String,
        /// The program, unless there was an error.
        compiled: Option<Compiled>,
    },
}

/// A program whose library has been made.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Compiled {
    /// The key of the library.
    pub key: String,
    /// The name in its `$CATALOG` line.
    pub catalog_name: Option<String>,
    /// The name in its SUBROUTINE or FUNCTION statement.
    pub declared_name: Option<String>,
}

/// Turns BASIC into a library.
pub trait Compiler {
    /// Fails only if the compiler itself cannot work.
    fn compile(&self, job: &Job) -> Result<Reply, String>;
}

/// The `sma` beside this executable, or else on the PATH.
pub struct Installed;

impl Installed {
    /// The hidden subcommand that calls [`serve`].
    pub const SUBCOMMAND: &str = "compile-job";

    fn ask(job: &Job) -> io::Result<Result<Reply, String>> {
        let beside = std::env::current_exe()
            .ok()
            .filter(|own| !own.ends_with("sma"))
            .map(|own| own.with_file_name("sma"));
        let mut child = Command::new(beside.filter(|path| path.is_file()).unwrap_or("sma".into()))
            .args([Self::SUBCOMMAND, &INTERFACE.to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let request = postcard::to_allocvec(job).map_err(io::Error::other)?;
        // If it has refused the job without reading it, its own message says why.
        let _ = child.stdin.take().map(|mut input| input.write_all(&request));
        let output = child.wait_with_output()?;
        if !output.status.success() {
            return Err(io::Error::other(
                String::from_utf8_lossy(output.stderr.trim_ascii()).into_owned(),
            ));
        }
        postcard::from_bytes(&output.stdout).map_err(io::Error::other)
    }
}

impl Compiler for Installed {
    fn compile(&self, job: &Job) -> Result<Reply, String> {
        Installed::ask(job).map_err(|cause| {
            format!("a built executable compiles with the installed `sma`, which failed: {cause}")
        })?
    }
}

/// Does one job from standard input for an executable whose runtime has `interface`.
pub fn serve(compiler: &dyn Compiler, interface: u64) -> io::Result<()> {
    if interface != INTERFACE {
        return Err(io::Error::other(
            "the executable was built by another version of sma; build it again",
        ));
    }
    let mut request = Vec::new();
    io::stdin().read_to_end(&mut request)?;
    let reply = compiler.compile(&postcard::from_bytes(&request).map_err(io::Error::other)?);
    let mut output = io::stdout();
    output.write_all(&postcard::to_allocvec(&reply).map_err(io::Error::other)?)?;
    output.flush()
}
