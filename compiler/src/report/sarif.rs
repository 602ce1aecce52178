//! Writes findings as a SARIF 2.1.0 log.

use std::path::Path;

use serde_json::{Value, json};
use sma_stdlib::catalog::{relative, resolve};

use super::{Finding, Place};
use crate::check::warnings::WARNINGS;

/// Names the directory that URIs start from, where that is not the current one.
const ROOT: &str = "SRCROOT";

struct Locator<'a> {
    here: &'a Path,
    root: &'a Path,
}

fn uri(path: &Path) -> String {
    let escape = |&byte: &u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    path.as_os_str().as_encoded_bytes().iter().map(escape).collect()
}

impl Locator<'_> {
    fn artifact(&self, path: &Path) -> Value {
        let mut artifact = json!({ "uri": uri(&relative(self.root, &resolve(self.here, path))) });
        if self.root != self.here {
            artifact["uriBaseId"] = json!(ROOT);
        }
        artifact
    }

    fn physical(&self, place: &Place) -> Value {
        json!({
            "artifactLocation": self.artifact(&place.file),
            "region": {
                "startLine": place.line,
                "startColumn": place.column,
                "endLine": place.end_line,
                "endColumn": place.end_column,
            },
        })
    }

    fn result(&self, finding: &Finding, rules: &[&str]) -> Value {
        let text = match &finding.hint {
            Some(hint) => format!("{}; {hint}", finding.message),
            None => finding.message.clone(),
        };
        let related = finding.related.iter().enumerate().map(|(id, note)| {
            let place = self.physical(&note.place);
            json!({ "id": id, "message": { "text": note.message }, "physicalLocation": place })
        });
        json!({
            "ruleId": finding.code,
            "ruleIndex": rules.iter().position(|rule| *rule == finding.code),
            "level": finding.severity,
            "message": { "text": text },
            "locations": [{ "physicalLocation": self.physical(&finding.place) }],
            "relatedLocations": related.collect::<Vec<_>>(),
        })
    }

    fn notification(&self, note: &Finding) -> Value {
        json!({
            "level": note.severity,
            "message": { "text": note.message },
            "locations": [{ "physicalLocation": { "artifactLocation": self.artifact(note.path()) } }],
        })
    }
}

fn rule(code: &str) -> Value {
    let (level, text) = match WARNINGS.iter().find(|(name, _)| *name == code) {
        Some((_, meaning)) => ("warning", (*meaning).to_owned()),
        None => ("error", format!("A compile error: {}", code.replace('-', " "))),
    };
    json!({ "id": code, "shortDescription": { "text": text }, "defaultConfiguration": { "level": level } })
}

/// The paths of the findings start from `here`, and the URIs from `root`.
pub fn sarif(findings: &[Finding], here: &Path, root: &Path) -> String {
    let locator = Locator { here, root };
    let (notes, results): (Vec<_>, Vec<_>) = findings.iter().partition(|it| it.reason.is_some());
    let mut rules: Vec<&str> = WARNINGS.iter().map(|(name, _)| *name).collect();
    for finding in &results {
        if !rules.contains(&finding.code) {
            rules.push(finding.code);
        }
    }
    let mut run = json!({
        "tool": { "driver": {
            "name": "sma",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": rules.iter().map(|code| rule(code)).collect::<Vec<_>>(),
        } },
        "invocations": [{
            "executionSuccessful": true,
            "toolExecutionNotifications": notes.iter().map(|it| locator.notification(it)).collect::<Vec<_>>(),
        }],
        "columnKind": "unicodeCodePoints",
        "results": results.iter().map(|it| locator.result(it, &rules)).collect::<Vec<_>>(),
    });
    if root != here {
        let uri = format!("file://{}/", uri(root).trim_end_matches('/'));
        run["originalUriBaseIds"] = json!({ ROOT: { "uri": uri } });
    }
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    format!("{:#}\n", json!({ "$schema": schema, "version": "2.1.0", "runs": [run] }))
}
