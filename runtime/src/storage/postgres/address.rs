//! Where a site is in PostgreSQL: a URL in libpq's form, with the environment for what it leaves out.
//!
//! No message repeats a part of the URL that could be a misplaced password.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::storage::{Result, StorageError};

/// Each parameter of a URL, with the variable that stands in for it.
const PARAMETERS: &[(&str, Option<&str>)] = &[
    ("host", Some("PGHOST")),
    ("port", Some("PGPORT")),
    ("dbname", Some("PGDATABASE")),
    ("user", Some("PGUSER")),
    ("passfile", Some("PGPASSFILE")),
    ("sslmode", Some("PGSSLMODE")),
    ("sslrootcert", Some("PGSSLROOTCERT")),
    ("sslcert", Some("PGSSLCERT")),
    ("sslkey", Some("PGSSLKEY")),
    ("channel_binding", Some("PGCHANNELBINDING")),
    ("connect_timeout", Some("PGCONNECT_TIMEOUT")),
    ("application_name", Some("PGAPPNAME")),
    ("options", Some("PGOPTIONS")),
    ("tcp_user_timeout", None),
    ("schema", None),
];

const DEFAULT_PORT: u16 = 5432;
const DEFAULT_SCHEMA: &str = "sma";

/// Leaves room, in PostgreSQL's 63 bytes, for an account's name in the schemas of its views.
const LONGEST_SCHEMA: usize = 40;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b'/').remove(b',');

/// The parameters that a URL gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Address(BTreeMap<&'static str, String>);

/// A host name, an IP address or the directory of a socket, with a port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Server {
    pub host: String,
    pub port: u16,
}

impl Server {
    pub fn is_socket(&self) -> bool {
        self.host.starts_with('/')
    }
}

pub(super) fn unusable(cause: impl Into<String>) -> StorageError {
    StorageError::BadAddress { cause: cause.into() }
}

fn has_password() -> StorageError {
    unusable(
        "the URL seems to hold a password, which sma never stores; put it in PGPASSWORD or \
         ~/.pgpass, and write any other @ as %40",
    )
}

pub(super) fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

pub(super) fn default_socket_directory() -> &'static str {
    ["/var/run/postgresql"].into_iter().find(|path| Path::new(path).is_dir()).unwrap_or("/tmp")
}

fn decoded(text: &str) -> Result<String> {
    let text = percent_decode_str(text).decode_utf8().ok().filter(|text| !text.contains('\0'));
    Ok(text.ok_or_else(|| unusable("a % escape in the URL is not UTF-8 text"))?.into_owned())
}

fn host_and_port(server: &str) -> (&str, &str) {
    match server.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((host, rest)) => (host, rest.strip_prefix(':').unwrap_or(rest)),
        None => server.split_once(':').unwrap_or((server, "")),
    }
}

impl Address {
    pub fn parse(url: &str) -> Result<Self> {
        let rest = url.strip_prefix("postgresql://").or(url.strip_prefix("postgres://"));
        let rest = rest.ok_or_else(|| {
            unusable("the URL must have the form postgresql://USER@HOST:PORT/DATABASE")
        })?;
        // Before anything else, since a password may hold any of the delimiters.
        if rest.rsplit_once('@').is_some_and(|(before, _)| before.contains(':')) {
            return Err(has_password());
        }
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (authority, database) = rest.split_once('/').unwrap_or((rest, ""));
        let (user, servers) = authority.rsplit_once('@').unwrap_or(("", authority));
        if decoded(user)?.contains(':') {
            return Err(has_password());
        }
        let (hosts, ports): (Vec<_>, Vec<_>) = servers.split(',').map(host_and_port).unzip();
        let mut address = Self::default();
        address.set("host", &hosts.join(","))?;
        address.set("port", &ports.join(","))?;
        address.set("user", user)?;
        address.set("dbname", database)?;
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let pair = pair.split_once('=');
            let (name, value) = pair.ok_or_else(|| unusable("a parameter of the URL has no ="))?;
            address.set(&decoded(name)?, value)?;
        }
        if address.schema().len() > LONGEST_SCHEMA {
            return Err(unusable(format!("the schema's name is over {LONGEST_SCHEMA} bytes long")));
        }
        address.servers().map(|_| address)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<()> {
        if name.to_ascii_lowercase().contains("password") {
            return Err(has_password());
        }
        let Some(&(name, _)) = PARAMETERS.iter().find(|(known, _)| *known == name) else {
            let known: Vec<_> = PARAMETERS.iter().map(|&(name, _)| name).collect();
            let (name, known) = (name.escape_debug(), known.join(", "));
            return Err(unusable(format!("the URL's parameter '{name}' is none of {known}")));
        };
        if !value.trim_matches(',').is_empty() {
            self.0.insert(name, decoded(value)?);
        }
        Ok(())
    }

    /// A parameter, from the URL or else from the environment.
    pub(super) fn get(&self, name: &str) -> Option<String> {
        let fallback = || variable(PARAMETERS.iter().find(|(known, _)| *known == name)?.1?);
        self.0.get(name).cloned().or_else(fallback)
    }

    pub(super) fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let number = self.get(name).map(|text| text.parse()).transpose();
        number.map_err(|_| unusable(format!("{name} must be a whole number")))
    }

    /// The file that a parameter names, or else `usual` in the home directory.
    pub(super) fn file(&self, name: &str, usual: &str) -> Option<PathBuf> {
        self.get(name).map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(usual)))
    }

    pub(super) fn user(&self) -> String {
        self.get("user").or_else(|| whoami::username().ok()).unwrap_or_default()
    }

    pub(super) fn database(&self) -> String {
        self.get("dbname").unwrap_or_else(|| self.user())
    }

    pub(super) fn schema(&self) -> &str {
        self.0.get("schema").map_or(DEFAULT_SCHEMA, String::as_str)
    }

    /// The servers to try, in order.
    pub(super) fn servers(&self) -> Result<Vec<Server>> {
        let [hosts, ports] = ["host", "port"].map(|name| self.get(name).unwrap_or_default());
        if hosts.is_empty() && variable("PGSERVICE").or(variable("PGHOSTADDR")).is_some() {
            return Err(unusable("sma reads neither PGSERVICE nor PGHOSTADDR; name a host"));
        }
        let ports: Vec<&str> = ports.split(',').collect();
        if ports.len() > 1 && ports.len() != hosts.split(',').count() {
            return Err(unusable("there must be one port, or one for each host"));
        }
        let server = |(host, port): (&str, &&str)| {
            let port = if port.is_empty() { Ok(DEFAULT_PORT) } else { port.parse() };
            Ok(Server {
                host: if host.is_empty() { default_socket_directory() } else { host }.to_owned(),
                port: port.map_err(|_| unusable("a port must be a number up to 65535"))?,
            })
        };
        hosts.split(',').zip(ports.iter().cycle()).map(server).collect()
    }

    /// A URL that means the same database in any environment and working directory. The user and
    /// the manner of connecting are still the environment's to choose, unless the URL gave them.
    pub fn pinned(&self) -> Result<String> {
        let (hosts, ports): (Vec<_>, Vec<_>) =
            self.servers()?.into_iter().map(|it| (it.host, it.port.to_string())).unzip();
        let mut parameters = self.0.clone();
        parameters.extend([("host", hosts.join(",")), ("port", ports.join(","))]);
        parameters.insert("dbname", self.database());
        for name in ["passfile", "sslrootcert", "sslcert", "sslkey"] {
            if let Some(path) = parameters.get_mut(name).filter(|path| *path != "system")
                && let Ok(absolute) = std::path::absolute(&*path)
            {
                *path = absolute.to_string_lossy().into_owned();
            }
        }
        let pair = |(name, value): (&&str, &String)| {
            format!("{name}={}", utf8_percent_encode(value, ESCAPED))
        };
        Ok(format!("postgresql://?{}", parameters.iter().map(pair).collect::<Vec<_>>().join("&")))
    }
}

/// The place as messages name it.
impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let servers = self.servers().unwrap_or_default();
        let servers: Vec<_> = servers.iter().map(|it| format!("{}:{}", it.host, it.port)).collect();
        write!(formatter, "{}/{}", servers.join(","), self.database())?;
        match self.schema() {
            DEFAULT_SCHEMA => Ok(()),
            schema => write!(formatter, " (schema {schema})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_gives_its_parts_and_survives_pinning() {
        let url = "postgres://a%40b@[::1]:7,db.test:8/my%20shop?sslmode=require&schema=x%26y";
        let address = Address::parse(url).unwrap();
        assert_eq!(address.to_string(), "::1:7,db.test:8/my shop (schema x&y)");
        assert_eq!([address.user(), address.get("sslmode").unwrap()], ["a@b", "require"]);
        assert_eq!(Address::parse(&address.pinned().unwrap()), Ok(address));
        let socket = Address::parse("postgresql://%2Fsome%2Fwhere:9/d").unwrap();
        assert_eq!(socket.servers().unwrap(), [Server { host: "/some/where".into(), port: 9 }]);
    }

    #[test]
    fn no_refusal_repeats_a_password() {
        for url in [
            "postgres://u:SECRET@h/d",
            "postgres://u%3ASECRET@h/d",
            "postgres://u:1/SECRET@h/d",
            "postgres://u:a?SECRET=1@h/d",
            "postgres://u:SECRET/d",
            "postgres://h/d?password=SECRET",
            "postgres://h/d?pass%77ord=SECRET",
            "postgres://h/d?pwd=SECRET",
            "postgres://h/d?SECRET",
            "host=h password=SECRET",
            "mysql://u:SECRET@h/d",
        ] {
            let refusal = Address::parse(url).unwrap_err().to_string();
            assert!(!refusal.contains("SECRET"), "{refusal}");
        }
    }
}
