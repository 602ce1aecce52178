//! Reports what `sma check` finds in an open file.

use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};
use sma_syntax::SourceMap;

use super::program::Program;
use super::protocol::{Encoding, Location, Position, Range};
use super::workspace::Workspace;
use crate::check::Checker;
use crate::check::warnings::Levels;
use crate::report::{Finding, Place, Style};
use crate::source::decoded;
use crate::survey::{Kind, Skip, classify, is_unused_fragment};

const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// What a fragment is not blamed for while no program includes it.
const NEEDS_PROGRAM: [&str; 4] =
    ["undefined-label", "never-assigned", "unknown-function", "not-an-array"];

/// The parameters of `publishDiagnostics`. Faulty settings are an error on the first line.
pub fn of(workspace: &Workspace, path: &Path) -> Value {
    let diagnostics = find(workspace, path).unwrap_or_else(|cause| {
        let (range, message) = (Range::default(), format!("{cause:#}"));
        vec![json!({ "range": range, "severity": ERROR, "source": "sma", "message": message })]
    });
    let mut params = json!({ "uri": workspace.uri_of(path), "diagnostics": diagnostics });
    if let Some(version) = workspace.version_of(path) {
        params["version"] = version.into();
    }
    params
}

fn find(workspace: &Workspace, path: &Path) -> Result<Vec<Value>> {
    let program = Program::around(workspace, path)?;
    let text = &program.file().text;
    let kind = classify(path, text);
    if kind == Kind::Other(Skip::Paragraph) {
        return Ok(Vec::new());
    }
    let checker =
        Checker { wishes: workspace.wishes.clone(), levels: Levels::default(), style: Style::None };
    let mut findings = checker.check(&[program.path().to_owned()])?.findings;
    let needs_program = |finding: &Finding| NEEDS_PROGRAM.contains(&finding.code);
    if program.path() == path
        && !matches!(kind, Kind::Proc | Kind::Basic { has_header: true })
        && findings.iter().any(needs_program)
        && is_unused_fragment(path, &program.project.analyse(path, text.clone()))
    {
        findings.retain(|finding| !needs_program(finding));
    }
    Ok(findings.iter().filter_map(|finding| diagnostic(&program, path, finding)).collect())
}

/// None for a finding that is neither in the file at `path` nor in something that it includes.
fn diagnostic(program: &Program, path: &Path, finding: &Finding) -> Option<Value> {
    let Finding { place, message, hint, .. } = finding;
    let mut notes: Vec<_> = finding.related.iter().map(|it| (&it.place, &it.message)).collect();
    let mut text = hint.as_ref().map_or(message.clone(), |hint| format!("{message}\n{hint}"));
    let range = if program.workspace.absolute(&place.file) == path {
        range(program, place)?
    } else {
        let item = program.start_of(program.position_of(&place.file)?);
        let include = program.trail(item).find(|&span| program.is_in_file(span))?;
        text = format!("in {}, line {}: {text}", place.file.file_name()?.display(), place.line);
        notes.insert(0, (place, message));
        program.range(include)
    };
    let related = notes.into_iter().filter_map(|(place, message)| {
        Some(json!({ "location": location(program, place)?, "message": message }))
    });
    Some(json!({
        "range": range,
        "severity": if finding.is_error() { ERROR } else { WARNING },
        "code": finding.code,
        "source": "sma",
        "message": text,
        "relatedInformation": related.collect::<Vec<_>>(),
    }))
}

fn location(program: &Program, place: &Place) -> Option<Location> {
    Some(Location { uri: program.workspace.uri_of(&place.file)?, range: range(program, place)? })
}

/// The columns of a finding count characters.
fn range(program: &Program, place: &Place) -> Option<Range> {
    let mut elsewhere = SourceMap::default();
    let file = match program.position_of(&place.file) {
        Some(position) => &program.sources.files()[position],
        None => {
            let text = decoded(&program.project.read(&place.file).ok()?);
            elsewhere.add(place.file.clone(), text, None)
        }
    };
    let offset = |line: u32, column: u32| {
        let position = Position { line: line - 1, character: column - 1 };
        Encoding::Utf32.offset(file, position).unwrap_or(file.start)
    };
    let start = offset(place.line, place.column);
    let span = sma_syntax::Span { start, end: offset(place.end_line, place.end_column).max(start) };
    Some(program.workspace.encoding.range(file, span))
}
