//! Finds COMMON blocks that are laid out in two ways (SMA:101 4.4).
//!
//! Blank COMMON belongs to a main program and all that it calls, so it is compared along calls. A
//! named block lasts as long as the session, so it is compared throughout a tree.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use super::calls::{Application, Clash, Member};
use super::interface::{Call, Common, Interface, Layout, Way};
use crate::report::counted;

const CODE: &str = "common-mismatch";

pub fn clashes<'a>(application: &Application<'a>) -> Vec<Clash<'a>> {
    let mut clashes = blank(application);
    clashes.extend(named(&application.members));
    clashes
}

fn size(layout: &[(String, u32)]) -> usize {
    layout.iter().map(|(_, count)| *count as usize).sum()
}

/// Where the two differ, as far as both go. Other names for the same places are no difference.
fn difference(ours: &Layout, theirs: &Layout) -> Option<String> {
    let positions: HashMap<&str, usize> =
        theirs.iter().enumerate().map(|(at, (name, _))| (name.as_str(), at)).collect();
    let is_moved = |at: usize, name: &str| positions.get(name).filter(|it| **it != at).copied();
    ours.iter().enumerate().find_map(|(at, (name, count))| {
        match (is_moved(at, name), theirs.get(at)) {
            (Some(other), _) => {
                Some(format!("{name} is variable {} in one and {} in the other", at + 1, other + 1))
            }
            (None, Some((other, other_count))) if count != other_count => {
                let values = counted(*count as usize, "value");
                Some(format!(
                    "{name} has {values} in one, where {other} has {other_count} in the other"
                ))
            }
            _ => None,
        }
    })
}

fn blank_of(routine: &Interface) -> Option<&Common> {
    routine.commons.iter().find(|common| common.name.is_none())
}

/// Follows the calls from all the routines with one layout at once, so each is walked once a layout.
fn blank<'a>(application: &Application<'a>) -> Vec<Clash<'a>> {
    let members = &application.members;
    let mut starts: BTreeMap<(bool, Option<&Layout>), Vec<usize>> = BTreeMap::new();
    for (position, Member { routine, is_checked, .. }) in members.iter().enumerate() {
        let (is_called, layout) =
            (routine.parameters.is_some(), blank_of(routine).map(|it| &it.layout));
        if *is_checked && routine.is_sound && (layout.is_some() || !is_called) {
            starts.entry((is_called, layout)).or_default().push(position);
        }
    }
    let edges_of = |caller: &Member<'a>| -> Vec<(usize, &'a Call)> {
        let calls = caller.routine.calls.iter().filter(|call| call.way != Way::Enter);
        let only = |call| <[usize; 1]>::try_from(application.callees(caller, call)).ok();
        calls.filter_map(|call| Some((only(call)?[0], call))).collect()
    };
    let edges: Vec<_> = members.iter().map(edges_of).collect();
    let (mut clashes, mut compared) = (Vec::new(), HashSet::new());
    for ((is_called, ours), starts) in starts {
        let first_calls =
            |&start: &usize| edges[start].iter().map(move |&(to, call)| (to, start, call));
        let mut pending: VecDeque<_> = starts.iter().flat_map(first_calls).collect();
        let mut seen = HashSet::new();
        while let Some((reached, start, call)) = pending.pop_front() {
            let callee = members[reached].routine;
            if callee.parameters.is_none() || !seen.insert(reached) {
                continue;
            }
            pending.extend(edges[reached].iter().map(|&(to, _)| (to, start, call)));
            let Some(theirs) = blank_of(callee).filter(|_| callee.is_sound) else { continue };
            let pair = [ours.min(Some(&theirs.layout)), ours.max(Some(&theirs.layout))];
            if ours != Some(&theirs.layout)
                && !compared.contains(&pair)
                && let Some(clash) = blank_clash(&members[start], is_called, call, callee, theirs)
                && !clash.is_allowed()
            {
                compared.insert(pair);
                clashes.push(clash);
            }
        }
    }
    clashes
}

/// A subroutine may declare less than the main program, but not more.
fn blank_clash<'a>(
    caller: &Member<'a>,
    is_called: bool,
    call: &'a Call,
    callee: &'a Interface,
    theirs: &'a Common,
) -> Option<Clash<'a>> {
    let (ours, own_name, name) = (blank_of(caller.routine), caller.routine.title(), callee.title());
    let (given, wanted) = (ours.map_or(0, |it| size(&it.layout)), size(&theirs.layout));
    let hint = match !is_called && wanted > given {
        true => format!(
            "{name} declares {}, and the main program only {given}",
            counted(wanted, "value")
        ),
        false => difference(&ours?.layout, &theirs.layout)?,
    };
    let mut related = vec![(&theirs.spot, format!("the COMMON of {name}"))];
    related.extend(ours.map(|ours| (&ours.spot, format!("the COMMON of {own_name}"))));
    let message = format!("{own_name} and {name} disagree about COMMON");
    Some(Clash { code: CODE, message, hint, spot: &call.spot, related, levels: caller.levels })
}

/// The layout that most routines have is taken for the right one.
fn named<'a>(members: &[Member<'a>]) -> Vec<Clash<'a>> {
    let mut blocks: BTreeMap<_, BTreeMap<&Layout, Vec<(&Member, &Common)>>> = BTreeMap::new();
    for member in members.iter().filter(|member| member.routine.is_sound) {
        for common in &member.routine.commons {
            let Some(name) = &common.name else { continue };
            let layouts = blocks.entry((&member.project.root, name)).or_default();
            layouts.entry(&common.layout).or_default().push((member, common));
        }
    }
    let mut clashes = Vec::new();
    for ((_, name), layouts) in blocks {
        let weight = |users: &&Vec<(&Member, &Common)>| {
            (
                users.len(),
                users.iter().any(|(it, _)| !it.is_checked || it.routine.parameters.is_none()),
            )
        };
        let Some((model, theirs)) = layouts.values().max_by_key(weight).map(|users| users[0])
        else {
            continue;
        };
        for (layout, users) in layouts {
            let (ours, other) = (size(layout), size(&theirs.layout));
            let in_size = || format!("it has {} here, and {other} there", counted(ours, "value"));
            let hint = difference(layout, &theirs.layout).or_else(|| (ours != other).then(in_size));
            let Some((hint, (member, common))) =
                hint.zip(users.into_iter().find(|it| it.0.is_checked))
            else {
                continue;
            };
            let (own_name, other_name) = (member.routine.title(), model.routine.title());
            clashes.push(Clash {
                code: CODE,
                message: format!("{own_name} and {other_name} disagree about COMMON /{name}/"),
                hint,
                spot: &common.spot,
                related: vec![(&theirs.spot, format!("as {other_name} has it"))],
                levels: member.levels,
            });
        }
    }
    clashes
}
