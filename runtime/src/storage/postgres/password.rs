//! Finds a password where libpq does: in `PGPASSWORD`, or else in the password file.

use std::fs;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::PermissionsExt;

use super::address::{Address, Server, default_socket_directory};

/// The password for one server, or else what to tell a user whose server asks for one.
pub(super) fn find(address: &Address, server: &Server) -> Result<Vec<u8>, String> {
    if let Some(password) = std::env::var_os("PGPASSWORD").filter(|it| !it.is_empty()) {
        return Ok(password.into_vec());
    }
    let path = address.file("passfile", ".pgpass").unwrap_or_default();
    let missing = || format!("set PGPASSWORD, or add a line to {}", path.display());
    let metadata = fs::metadata(&path).ok().filter(fs::Metadata::is_file).ok_or_else(missing)?;
    if metadata.permissions().mode() & 0o077 != 0 {
        return Err(format!("{} is ignored while others can use it; chmod it 600", path.display()));
    }
    let text = fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let host = if server.host == default_socket_directory() { "localhost" } else { &server.host };
    look_up(&text, [host, &server.port.to_string(), &address.database(), &address.user()])
        .ok_or_else(missing)
}

/// The password of the first line that matches the host, port, database and user.
fn look_up(text: &[u8], wanted: [&str; 4]) -> Option<Vec<u8>> {
    let lines = text.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#"));
    lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).find_map(|mut line| {
        for wanted in wanted {
            line = match (line.strip_prefix(b"*:"), field(line)) {
                (Some(rest), _) => rest,
                (None, (text, rest)) => rest.filter(|_| text == wanted.as_bytes())?,
            };
        }
        Some(field(line).0)
    })
}

/// The text up to a colon without its escapes, and what follows the colon if there is one.
fn field(mut line: &[u8]) -> (Vec<u8>, Option<&[u8]>) {
    let mut text = Vec::new();
    loop {
        line = match line {
            [] => return (text, None),
            [b':', rest @ ..] => return (text, Some(rest)),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => {
                text.push(*byte);
                rest
            }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::look_up;

    #[test]
    fn the_first_matching_line_wins() {
        let text = b"#h:1:d:u:no\nh:1:d\nh:2:*:u:a\\:b\\\\\r\n\\*:1:d:u:star\n\\:\\:1:*:*:*:six\n*:1:d:u:any\n";
        let found = |host, port| look_up(text, [host, port, "d", "u"]);
        assert_eq!(found("h", "2").unwrap(), b"a:b\\");
        assert_eq!(found("::1", "1").unwrap(), b"six");
        assert_eq!(found("h", "1").unwrap(), b"any");
        assert_eq!(found("h", "3"), None);
    }
}
