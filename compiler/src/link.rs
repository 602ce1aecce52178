//! Turns an object file into an executable or a loadable library, with the system's C compiler.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use anyhow::{Context, Result, anyhow, bail};

/// The runtime and the standard library, built by `build.rs`.
static ARCHIVE: &[u8] = include_bytes!(env!("SMA_ARCHIVE"));

/// What Rust's standard library needs from the system.
const SYSTEM_LIBRARIES: [&str; 5] = ["-lpthread", "-ldl", "-lm", "-lrt", "-lutil"];

/// The linker that `cc` would start, unless SMA_CC names a compiler. A library needs nothing that `cc`
/// adds, and starting the linker through it takes longer than the link.
static OWN_LINKER: LazyLock<Option<OsString>> = LazyLock::new(|| {
    if chosen_compiler().is_some() {
        return None;
    }
    let asked = Command::new("cc").arg("-print-prog-name=ld").output().ok()?;
    let name = OsStr::from_bytes(asked.stdout.trim_ascii());
    let mut directories: Vec<_> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    directories.retain(|_| asked.status.success());
    directories.iter().map(|it| it.join(name)).find(|path| path.is_file()).map(Into::into)
});

enum Linker<'a> {
    /// The C compiler.
    Driver,
    Direct(&'a OsStr),
}

fn chosen_compiler() -> Option<OsString> {
    std::env::var_os("SMA_CC").filter(|name| !name.is_empty())
}

/// Links a program that needs only the C library to run.
pub fn executable(object: &[u8], output: &Path) -> Result<()> {
    let flags = [&["-static-libgcc"][..], &SYSTEM_LIBRARIES].concat();
    let inputs = [("program.o", object), ("libsma.a", ARCHIVE)];
    link(Linker::Driver, &inputs, &["--gc-sections", "--as-needed"], &flags, output)
}

/// Links a library to load into this process. It imports nothing.
pub fn library(object: &[u8], output: &Path) -> Result<()> {
    let (linker, flags) = match &*OWN_LINKER {
        Some(path) => (Linker::Direct(path), &["-shared"][..]),
        None => (Linker::Driver, &["-shared", "-nostdlib"][..]),
    };
    link(linker, &[("program.o", object)], &["-Bsymbolic"], flags, output)?;
    sma_runtime::machine::seal_library(output)
        .with_context(|| format!("cannot write {}", output.display()))
}

/// The `options` are for the linker itself, and the `flags` for whatever is started.
fn link(
    how: Linker,
    inputs: &[(&str, &[u8])],
    options: &[&str],
    flags: &[&str],
    output: &Path,
) -> Result<()> {
    let work = tempfile::tempdir().context("cannot make a temporary directory for the linker")?;
    let (linker, prefix) = match how {
        Linker::Driver => (chosen_compiler().unwrap_or("cc".into()), "-Wl,"),
        Linker::Direct(path) => (path.to_owned(), ""),
    };
    let mut command = Command::new(&linker);
    for (name, bytes) in inputs {
        let path = work.path().join(name);
        std::fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
        command.arg(path);
    }
    // STOP finds its way out of compiled code through the table of frames. Hardened systems load
    // nothing that runs its stack or patches its read-only parts.
    let always = ["--eh-frame-hdr", "-znoexecstack", "-ztext", "-zrelro"];
    command.args(options.iter().chain(&always).map(|option| format!("{prefix}{option}")));
    command.args(flags).arg("-o").arg(output);
    let done = command.output().map_err(|error| cannot_start(&linker, &error))?;
    if !done.status.success() {
        let said = String::from_utf8_lossy(&done.stderr);
        bail!("the linker `{}` failed ({}):\n{}", linker.display(), done.status, said.trim_end());
    }
    Ok(())
}

fn cannot_start(linker: &OsStr, error: &io::Error) -> anyhow::Error {
    anyhow!(
        "cannot run the linker `{}`: {error}\n\
         help: install a C compiler (on Debian, `apt install gcc`), or name one in SMA_CC",
        linker.display()
    )
}

/// Has `make` write a file beside `output`, then renames it, so that no reader sees half a file
/// and a failure keeps the old one.
pub fn replace_file(output: &Path, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let cannot_write = || format!("cannot write {}", output.display());
    // Renaming over a device such as /dev/null would replace the device.
    if output.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return make(output);
    }
    let directory =
        output.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    directory.metadata().with_context(cannot_write)?;
    let work =
        tempfile::Builder::new().prefix(".sma").tempdir_in(directory).with_context(cannot_write)?;
    let draft = work.path().join("output");
    make(&draft)?;
    std::fs::rename(draft, output).with_context(cannot_write)
}
