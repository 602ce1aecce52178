//! Reaches a server: tries each host in each way that `sslmode` allows, within a time limit.

use std::error::Error as _;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use postgres::config::{ChannelBinding, SslMode, TargetSessionAttrs};
use postgres::{Client, Config};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::address::{Address, Server, unusable};
use super::password;
use super::tls::Tls;
use crate::storage::{Result, StorageError};

const CONNECT_SECONDS: u64 = 30;
const SILENCE_MILLISECONDS: u32 = 30_000;

/// When each end gives up on the other's silence. The host does so first, so that its programs
/// have stopped before the server frees their locks.
pub(super) struct Keepalive {
    /// The time between probes.
    pub probe: Duration,
    pub host_limit: Duration,
    pub server_limit: Duration,
}

impl Keepalive {
    pub fn of(address: &Address) -> Result<Self> {
        let limit = address.number("tcp_user_timeout")?.filter(|&limit| limit > 0);
        let limit = limit.unwrap_or(SILENCE_MILLISECONDS).clamp(2_000, 86_400_000);
        let host_limit = Duration::from_millis(limit.into());
        let probe = Duration::from_secs((host_limit.as_secs() / 6).max(1));
        Ok(Self { probe, host_limit, server_limit: host_limit + 3 * probe })
    }
}

/// An error of the driver or the server, in one line.
pub(super) fn explain(error: &postgres::Error) -> String {
    match (error.as_db_error(), error.source()) {
        (Some(refusal), _) => match refusal.detail() {
            Some(detail) => format!("{} ({})", refusal.message(), detail.replace('\n', "; ")),
            None => refusal.message().to_owned(),
        },
        (None, Some(source)) => format!("{error}: {source}"),
        (None, None) => error.to_string(),
    }
}

/// Connects to the first server that will have us. Of several, it must be one that can write.
pub(super) fn connect(address: &Address) -> Result<Client> {
    let (servers, tls) = (address.servers()?, Tls::of(address)?);
    let mut config = common_config(address)?;
    if servers.len() > 1 {
        config.target_session_attrs(TargetSessionAttrs::ReadWrite);
    }
    let limit = match address.number("connect_timeout")?.unwrap_or(CONNECT_SECONDS) {
        0 => Duration::MAX,
        seconds => Duration::from_secs(seconds),
    };
    let mut causes = Vec::new();
    for server in &servers {
        if let Some(client) = try_server(address, server, (&config, &tls), limit, &mut causes) {
            return Ok(client);
        }
    }
    causes.dedup();
    Err(StorageError::CannotConnect { place: address.to_string(), cause: causes.join("; ") })
}

fn common_config(address: &Address) -> Result<Config> {
    let Keepalive { probe, host_limit, .. } = Keepalive::of(address)?;
    let mut config = Config::new();
    config.user(&address.user()).dbname(&address.database());
    config.application_name(address.get("application_name").as_deref().unwrap_or("sma"));
    config.keepalives_idle(probe).keepalives_interval(probe).tcp_user_timeout(host_limit);
    config.channel_binding(match address.get("channel_binding").as_deref() {
        None | Some("prefer") => ChannelBinding::Prefer,
        Some("disable") => ChannelBinding::Disable,
        Some("require") => ChannelBinding::Require,
        Some(_) => return Err(unusable("channel_binding must be disable, prefer or require")),
    });
    if let Some(options) = address.get("options") {
        config.options(&options);
    }
    Ok(config)
}

/// Adds to `causes` the reason for each attempt that fails.
fn try_server(
    address: &Address,
    server: &Server,
    (config, tls): (&Config, &Tls),
    limit: Duration,
    causes: &mut Vec<String>,
) -> Option<Client> {
    let mut config = config.clone();
    config.host(&server.host).port(server.port);
    let advice = password::find(address, server).map(|it| _ = config.password(it)).err();
    for &mode in if server.is_socket() { &[SslMode::Disable] } else { tls.attempts } {
        let error = match attempt(config.ssl_mode(mode).clone(), tls.connector.clone(), limit) {
            Ok(Ok(client)) => return Some(client),
            Ok(Err(error)) => error,
            Err(cause) => {
                causes.push(cause);
                return None;
            }
        };
        let cause = explain(&error);
        if let Some(advice) = advice.as_ref().filter(|_| cause.ends_with("password missing")) {
            causes.push(format!("the server asks for a password: {advice}"));
            return None;
        }
        // Only a failure of TLS, or a refusal by the server, can go otherwise on the next attempt.
        let is_final = error.code().is_none() && !cause.contains("TLS");
        causes.push(cause);
        if is_final {
            return None;
        }
    }
    None
}

/// The driver's own time limit does not cover a server that accepts and then says nothing.
fn attempt(
    config: Config,
    connector: MakeRustlsConnect,
    limit: Duration,
) -> std::result::Result<std::result::Result<Client, postgres::Error>, String> {
    let (sender, receiver) = mpsc::channel();
    let work = move || drop(sender.send(config.connect(connector)));
    thread::Builder::new().name("connect".into()).spawn(work).map_err(|error| error.to_string())?;
    receiver.recv_timeout(limit).map_err(|_| format!("no answer in {} seconds", limit.as_secs()))
}
