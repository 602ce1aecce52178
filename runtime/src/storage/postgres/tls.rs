//! Gives `sslmode`, `sslrootcert`, `sslcert` and `sslkey` the meanings that they have in libpq.

use std::path::Path;
use std::sync::Arc;

use postgres::config::SslMode;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{self, WebPkiSupportedAlgorithms};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme,
};
use tokio_postgres_rustls::MakeRustlsConnect;
use x509_cert::Certificate;
use x509_cert::der::oid::db::rfc4519::COMMON_NAME;
use x509_cert::der::{Decode, Encode};
use x509_cert::ext::pkix::SubjectAltName;

use super::address::{Address, unusable};
use crate::storage;

/// The value of `sslrootcert` that means the operating system's authorities.
const SYSTEM: &str = "system";

/// How to connect over TCP.
pub(super) struct Tls {
    /// The ways to try, in order.
    pub attempts: &'static [SslMode],
    pub connector: MakeRustlsConnect,
}

impl Tls {
    pub fn of(address: &Address) -> storage::Result<Self> {
        let trusts_system = address.get("sslrootcert").is_some_and(|roots| roots == SYSTEM);
        let mode = address.get("sslmode");
        let mode = mode.as_deref().unwrap_or(if trusts_system { "verify-full" } else { "prefer" });
        let attempts: &[SslMode] = match mode {
            "disable" => &[SslMode::Disable],
            "allow" => &[SslMode::Disable, SslMode::Require],
            "prefer" => &[SslMode::Prefer, SslMode::Disable],
            "require" | "verify-ca" | "verify-full" => &[SslMode::Require],
            _ => {
                let modes = "disable, allow, prefer, require, verify-ca or verify-full";
                return Err(unusable(format!("sslmode must be {modes}")));
            }
        };
        let checks_name = mode == "verify-full";
        let roots = match address.file("sslrootcert", ".postgresql/root.crt").unwrap_or_default() {
            _ if trusts_system && !checks_name => {
                return Err(unusable("sslrootcert=system needs sslmode=verify-full"));
            }
            _ if trusts_system => Some(rustls_native_certs::load_native_certs().certs),
            _ if mode == "disable" => None,
            path if path.exists() => Some(certificates(&path)?),
            path if mode.starts_with("verify") => {
                return Err(unusable(format!(
                    "sslmode={mode} needs the root certificates in {}; name another file, or \
                     system, with sslrootcert",
                    path.display()
                )));
            }
            _ => None,
        };
        let config = client_config(address, roots, checks_name)?;
        Ok(Self { attempts, connector: MakeRustlsConnect::new(config) })
    }
}

fn certificates(path: &Path) -> storage::Result<Vec<CertificateDer<'static>>> {
    match CertificateDer::pem_file_iter(path).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(found) if found.is_empty() => {
            Err(unusable(format!("{} holds no certificate", path.display())))
        }
        found => found.map_err(|error| unusable(format!("{}: {error}", path.display()))),
    }
}

fn client_config(
    address: &Address,
    roots: Option<Vec<CertificateDer<'static>>>,
    checks_name: bool,
) -> storage::Result<ClientConfig> {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds quickly")]
    let provider = crypto::ring::default_provider();
    let algorithms = provider.signature_verification_algorithms;
    let builder = ClientConfig::builder_with_provider(Arc::new(provider))
        .with_safe_default_protocol_versions()
        .expect("ring has the default versions")
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(Verifier { roots, checks_name, algorithms }));
    let own = address.file("sslcert", ".postgresql/postgresql.crt").filter(|path| path.exists());
    let Some(own) = own else { return Ok(builder.with_no_client_auth()) };
    let path = address.file("sslkey", ".postgresql/postgresql.key").unwrap_or_default();
    // The parser's own errors quote the file.
    let key = PrivateKeyDer::from_pem_file(&path).map_err(|_| {
        unusable(format!("cannot read an unencrypted private key from {}", path.display()))
    })?;
    builder
        .with_client_auth_cert(certificates(&own)?, key)
        .map_err(|error| unusable(format!("{}: {error}", own.display())))
}

#[derive(Debug)]
struct Verifier {
    /// With none, the connection is encrypted but the server may be anyone.
    roots: Option<Vec<CertificateDer<'static>>>,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

/// Whether a certificate with no alternative names has `server` as its common name.
fn is_named_in_subject(certificate: &CertificateDer, server: &ServerName) -> bool {
    let Ok(Certificate { tbs_certificate: content, .. }) = Certificate::from_der(certificate)
    else {
        return false;
    };
    let server = server.to_str();
    let wildcard = server.split_once('.').map(|(_, domain)| format!("*.{domain}"));
    let mut parts = content.subject.0.iter().flat_map(|part| part.0.iter());
    let common_name = parts.find(|part| part.oid == COMMON_NAME).map(|part| part.value.value());
    matches!(content.get::<SubjectAltName>(), Ok(None))
        && common_name.is_some_and(|name| {
            let mut spellings = [&*server].into_iter().chain(wildcard.as_deref());
            spellings.any(|spelling| name.eq_ignore_ascii_case(spelling.as_bytes()))
        })
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        server: &ServerName<'_>,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let Some(roots) = &self.roots else { return Ok(ServerCertVerified::assertion()) };
        let mut store = RootCertStore::empty();
        store.add_parsable_certificates(roots.iter().cloned());
        let (parsed, algorithms) = (ParsedCertificate::try_from(own)?, self.algorithms.all);
        match verify_server_cert_signed_by_trust_anchor(
            &parsed,
            &store,
            intermediates,
            now,
            algorithms,
        ) {
            // A self-signed certificate that is its own root is in date, but marked as an authority.
            Err(Error::InvalidCertificate(CertificateError::Other(_))) if roots.contains(own) => {}
            outcome => outcome?,
        }
        if self.checks_name && !is_named_in_subject(own, server) {
            verify_server_name(&parsed, server)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        crypto::verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    /// Uses the bare key, so that `require` also works with a certificate of X.509 version 1.
    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let key = Certificate::from_der(certificate)
            .and_then(|parsed| parsed.tbs_certificate.subject_public_key_info.to_der())
            .map_err(|_| CertificateError::BadEncoding)?;
        let key = key.into();
        crypto::verify_tls13_signature_with_raw_key(message, &key, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
