//! DIGEST and ENCODE, as UniVerse and UniData have them. Each gives a status, and leaves its result
//! to be fetched.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use md5::{Digest, Md5};
use ring::digest;

use super::host_files;
use crate::machine::Machine;
use crate::value::{Text, Value};

/// Where the data or the result is.
const IN_STRING: i64 = 1;
const IN_FILE: i64 = 2;

const ENCODING: i64 = 1;
const DECODING: i64 = 2;

const UNKNOWN_ALGORITHM: i64 = 1;
const DIGEST_UNREADABLE: i64 = 2;
const BAD_PARAMETER: i64 = 2;
const ENCODE_UNREADABLE: i64 = 3;
const UNDECODABLE: i64 = 4;

/// The length of a line of BASE64, which BASE64A does not break.
const LINE_LENGTH: usize = 64;

fn data_at(machine: &mut Machine, data: &Value, location: i64) -> Option<Value> {
    if location != IN_FILE {
        return Some(data.clone());
    }
    host_files::read_whole(machine, data.text()).then(|| super::files::fetched(machine))
}

fn conclude(machine: &mut Machine, outcome: Result<Vec<u8>, i64>) -> i64 {
    machine.run.fetched = outcome.as_deref().map_or(Value::NULL, Value::from);
    outcome.err().unwrap_or(0)
}

pub fn digest(machine: &mut Machine, algorithm: Text<'_>, data: &Value, location: i64) -> i64 {
    let data = data_at(machine, data, location).ok_or(DIGEST_UNREADABLE);
    conclude(machine, data.and_then(|data| hash(&algorithm, &data.text())))
}

fn hash(algorithm: &[u8], data: &[u8]) -> Result<Vec<u8>, i64> {
    let algorithm = match &algorithm.to_ascii_uppercase()[..] {
        b"MD5" => return Ok(Md5::digest(data).to_vec()),
        b"SHA1" => &digest::SHA1_FOR_LEGACY_USE_ONLY,
        b"SHA256" => &digest::SHA256,
        b"SHA384" => &digest::SHA384,
        b"SHA512" => &digest::SHA512,
        _ => return Err(UNKNOWN_ALGORITHM),
    };
    Ok(digest::digest(algorithm, data).as_ref().to_vec())
}

pub fn encode(
    machine: &mut Machine,
    algorithm: Text<'_>,
    action: i64,
    data: &Value,
    location: i64,
    destination: i64,
) -> i64 {
    let data = match destination {
        IN_STRING => data_at(machine, data, location).ok_or(ENCODE_UNREADABLE),
        _ => Err(BAD_PARAMETER),
    };
    conclude(machine, data.and_then(|data| recode(&algorithm, action, &data.text())))
}

fn recode(algorithm: &[u8], action: i64, data: &[u8]) -> Result<Vec<u8>, i64> {
    match (&algorithm.to_ascii_uppercase()[..], action) {
        (b"BASE64A", ENCODING) => Ok(STANDARD.encode(data).into_bytes()),
        (b"BASE64", ENCODING) => {
            let text = STANDARD.encode(data).into_bytes();
            Ok(text.chunks(LINE_LENGTH).flat_map(|line| [line, b"\n"]).flatten().copied().collect())
        }
        (b"BASE64" | b"BASE64A", DECODING) => {
            let text: Vec<u8> =
                data.iter().copied().filter(|it| !it.is_ascii_whitespace()).collect();
            STANDARD.decode(text).map_err(|_| UNDECODABLE)
        }
        (b"URLENCODE", ENCODING) => Ok(escaped(data)),
        (b"URLENCODE", DECODING) => unescaped(data).ok_or(UNDECODABLE),
        (_, ENCODING | DECODING) => Err(UNKNOWN_ALGORITHM),
        _ => Err(BAD_PARAMETER),
    }
}

fn escaped(data: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(data.len());
    for &byte in data {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            text.push(byte);
        } else {
            text.extend(format!("%{byte:02X}").bytes());
        }
    }
    text
}

/// A plus is a blank, as in a form's fields.
fn unescaped(text: &[u8]) -> Option<Vec<u8>> {
    let (mut data, mut bytes) = (Vec::with_capacity(text.len()), text.iter());
    while let Some(&byte) = bytes.next() {
        let mut digit = || char::from(*bytes.next()?).to_digit(16);
        data.push(match byte {
            b'%' => (digit()? * 16 + digit()?) as u8,
            b'+' => b' ',
            byte => byte,
        });
    }
    Some(data)
}
