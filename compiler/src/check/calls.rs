//! Finds the routine that each call means, and checks that the two fit (SMA:101 4.7, 4.12).

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use sma_runtime::abi::Shape;
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::SourceMap;

use super::common;
use super::interface::{Call, Interface, Way};
use super::spot::Spot;
use super::warnings::{Level, Levels};
use crate::lower::closest;
use crate::project::Project;
use crate::report::{Finding, Style, counted};
use crate::source::item_id;
use crate::survey::Skip;

/// A warning with one cause points at no more than this many further places.
const MOST_OTHER_PLACES: usize = 3;
/// Looking for a similar name takes time in proportion to all routines, so few get a hint.
const MOST_HINTS: usize = 100;

/// A routine of the application.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub routine: &'a Interface,
    pub path: &'a Path,
    pub project: &'a Project,
    pub levels: &'a Levels,
    /// If not, it is known only so that calls of it can be checked.
    pub is_checked: bool,
}

/// A warning whose places are in several items.
pub struct Clash<'a> {
    pub code: &'static str,
    pub message: String,
    pub hint: String,
    pub spot: &'a Spot,
    pub related: Vec<(&'a Spot, String)>,
    pub levels: &'a Levels,
}

impl Clash<'_> {
    pub fn is_allowed(&self) -> bool {
        self.levels.of(self.code, &self.spot.rules) == Level::Allow
    }

    fn finding(self, style: Style) -> Option<Finding> {
        let mut sources = SourceMap::default();
        let span = self.spot.enter(&mut sources);
        let mut warning = Diagnostic::warning(self.code, span, self.message).with_hint(self.hint);
        for (spot, note) in self.related {
            warning = warning.with_related(spot.enter(&mut sources), note);
        }
        Some(Finding::of(&self.levels.apply(warning, &self.spot.rules)?, &sources, style))
    }
}

pub struct Application<'a> {
    pub members: Vec<Member<'a>>,
    by_name: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Application<'a> {
    pub fn new(members: Vec<Member<'a>>) -> Self {
        let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
        for (position, Member { routine, path, .. }) in members.iter().enumerate() {
            let has_suffix = path.extension().is_some_and(|it| it == "qm" || it == "pick");
            let stem = path.file_stem().filter(|_| has_suffix).and_then(|stem| stem.to_str());
            let names = [routine.name.as_deref(), routine.declared_name.as_deref(), stem];
            for name in names.into_iter().flatten().collect::<HashSet<_>>() {
                by_name.entry(name).or_default().push(position);
            }
        }
        Application { members, by_name }
    }

    /// The routines that a call may mean: one of the caller's own item; else those with that id, else
    /// those with that header; and of those the nearest in the tree.
    pub fn callees(&self, caller: &Member, call: &Call) -> Vec<usize> {
        let known = self.by_name.get(&*call.name);
        // UniVerse marks a globally cataloged name with a star.
        let known = known.or_else(|| self.by_name.get(call.name.strip_prefix('*')?));
        let rank = |&position: &usize| {
            let Member { routine, path, .. } = self.members[position];
            let shared = path.iter().zip(caller.path).take_while(|(a, b)| a == b).count();
            let is_own = path == caller.path && routine.declared_name.as_ref() == Some(&call.name);
            (is_own || routine.name.is_some())
                .then(|| (is_own, routine.name.as_ref() == Some(&call.name), shared))
        };
        let best = known.into_iter().flatten().filter_map(rank).max();
        known
            .into_iter()
            .flatten()
            .filter(|it| best.is_some() && rank(it) == best)
            .copied()
            .collect()
    }

    fn calls(&self) -> impl Iterator<Item = (&Member<'a>, &'a Call)> {
        let callers = self.members.iter().filter(|member| member.is_checked);
        callers.flat_map(|caller| caller.routine.calls.iter().map(move |call| (caller, call)))
    }

    pub fn missing_names(&self) -> HashSet<&'a str> {
        let missing = self.calls().filter(|(caller, call)| self.callees(caller, call).is_empty());
        missing.map(|(_, call)| call.name.as_str()).collect()
    }

    pub fn findings(&self, skipped: &[(PathBuf, Skip)], style: Style) -> Vec<Finding> {
        let mut clashes = common::clashes(self);
        // A missing routine, or one with a PRECISION of its own, is one cause however often it is called.
        let mut causes: BTreeMap<String, Vec<Clash>> = BTreeMap::new();
        for (caller, call) in self.calls() {
            let callees = self.callees(caller, call);
            if callees.is_empty() && !caller.project.is_cataloged(&call.name) {
                let clash = undefined(caller, call);
                causes.entry(call.name.clone()).or_default().push(clash);
            }
            // Of variants that are equally near, one that fits is enough.
            let all = |check: Check<'a>| -> Option<Clash<'a>> {
                let found = callees.iter().map(|&it| check(caller, call, self.members[it].routine));
                found.collect::<Option<Vec<_>>>()?.into_iter().next()
            };
            clashes.extend(all(misfit));
            if let Some(clash) = all(other_precision) {
                causes.entry(clash.message.clone()).or_default().push(clash);
            }
        }
        for (count, (name, same)) in causes.into_iter().enumerate() {
            let Some(mut clash) = as_one(same) else { continue };
            if clash.code == "undefined-call" && count < MOST_HINTS {
                clash.hint = self.advice(&name, skipped).unwrap_or(clash.hint);
            }
            clashes.push(clash);
        }
        clashes.sort_by_key(|clash| (&clash.spot.path, clash.spot.line));
        clashes.into_iter().filter_map(|clash| clash.finding(style)).collect()
    }

    fn advice(&self, name: &str, skipped: &[(PathBuf, Skip)]) -> Option<String> {
        if let Some((path, skip)) = skipped.iter().find(|(path, _)| item_id(path) == name) {
            return Some(format!("{} was skipped: {}", path.display(), skip.description()));
        }
        let is_near = |known: &&str| *known != name && known.len().abs_diff(name.len()) <= 2;
        let close = closest(name, self.by_name.keys().copied().filter(is_near))?;
        Some(format!("did you mean {close}?"))
    }
}

/// The first of several warnings with one cause, pointing at the others.
fn as_one(mut same: Vec<Clash>) -> Option<Clash> {
    let mut seen = HashSet::new();
    same.retain(|clash| !clash.is_allowed() && seen.insert((&clash.spot.path, clash.spot.line)));
    // Where it is denied, it must not hide behind a mere warning.
    same.sort_by_key(|clash| clash.levels.of(clash.code, &clash.spot.rules) != Level::Deny);
    let (places, mut same) = (same.len(), same.into_iter());
    let mut first = same.next()?;
    if places > 1 {
        first.message += &format!(" ({places} calls)");
    }
    first
        .related
        .extend(same.take(MOST_OTHER_PLACES).map(|it| (it.spot, "also called here".into())));
    Some(first)
}

fn clash<'a>(
    caller: &Member<'a>,
    call: &'a Call,
    code: &'static str,
    message: String,
) -> Clash<'a> {
    let hint = "the program stops if this is reached".to_owned();
    Clash { code, message, hint, spot: &call.spot, related: Vec::new(), levels: caller.levels }
}

fn undefined<'a>(caller: &Member<'a>, call: &'a Call) -> Clash<'a> {
    let kind = match call.way {
        Way::Call => "subroutine",
        Way::Function => "function",
        Way::Enter => "program",
    };
    let clash = clash(caller, call, "undefined-call", format!("there is no {kind} {}", call.name));
    let hint = if caller.project.has_site() {
        "neither in the tree nor cataloged"
    } else {
        "not in the tree"
    };
    Clash { hint: format!("it is {hint}"), ..clash }
}

type Check<'a> = fn(&Member<'a>, &'a Call, &'a Interface) -> Option<Clash<'a>>;

fn misfit<'a>(caller: &Member<'a>, call: &'a Call, callee: &'a Interface) -> Option<Clash<'a>> {
    let name = &call.name;
    let (code, message) = match (&callee.parameters, call.way) {
        (None, Way::Enter) => return None,
        (None, _) if !callee.is_sound => return None,
        (None, _) => ("wrong-routine", format!("{name} is a main program, so it cannot be called")),
        (Some(_), Way::Enter) => ("wrong-routine", format!("{name} is not a main program")),
        (Some(parameters), _) if parameters.len() != call.arguments.len() => {
            ("argument-count", wrong_count(call, callee, parameters.len()))
        }
        _ if !(callee.is_sound && caller.routine.is_sound) => return None,
        (Some(parameters), _) => ("argument-shape", wrong_shape(call, parameters)?),
    };
    let related = vec![(&callee.spot, format!("{name} starts here"))];
    Some(Clash { related, ..clash(caller, call, code, message) })
}

fn wrong_count(call: &Call, callee: &Interface, wanted: usize) -> String {
    let (name, results) = (&call.name, usize::from(call.way == Way::Function));
    let given = call.arguments.len() - results;
    match wanted.checked_sub(results).map(|wanted| counted(wanted, "argument")) {
        None => format!("{name} has no parameter to take the result of a function"),
        Some(wanted) if callee.is_function && results == 0 => {
            format!("the function {name} takes {wanted} in a CALL, its result first, not {given}")
        }
        Some(wanted) => format!("{name} takes {wanted}, not {given}"),
    }
}

fn wrong_shape(call: &Call, parameters: &[Shape]) -> Option<String> {
    let mut pairs = parameters.iter().zip(&call.arguments).enumerate();
    let (at, (wanted, given)) = pairs.find(|(_, (wanted, given))| !wanted.accepts(**given))?;
    let position = at + usize::from(call.way != Way::Function);
    Some(format!("argument {position} of {} must be {wanted}, not {given}", call.name))
}

fn other_precision<'a>(
    caller: &Member<'a>,
    call: &'a Call,
    callee: &'a Interface,
) -> Option<Clash<'a>> {
    let (own, other) = (caller.routine, callee.precision);
    // Under a routine with a PRECISION of its own, it is the main program's that must be matched.
    let is_binding =
        own.is_sound && callee.is_sound && !callee.has_own_precision && !own.has_own_precision;
    (is_binding && own.precision != other).then(|| {
        let message =
            format!("{} has PRECISION {other}, and its caller has {}", call.name, own.precision);
        let related = vec![(&callee.spot, format!("{} starts here", call.name))];
        Clash { related, ..clash(caller, call, "precision-mismatch", message) }
    })
}
