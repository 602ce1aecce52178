//! Which of ON ERROR, LOCKED, THEN and ELSE each statement takes, and where it keeps them.

use std::mem;

use crate::ast::StatementKind::{self, *};
use crate::ast::{self, Block, Branches};
use crate::clause::Arm;
use crate::library::Branching;

fn unguarded(statement: &StatementKind) -> &StatementKind {
    if let Guarded(guarded) = statement { &guarded.statement } else { statement }
}

/// Whether SMA:101 gives the statement no branches, though we do.
pub fn is_added(statement: &StatementKind) -> bool {
    matches!(
        unguarded(statement),
        Write { .. } | Delete(_) | ClearFile(_) | Release(_) | Select { .. } | Input(_)
    )
}

/// Whether SMA:101 requires THEN or ELSE of a statement that can do without.
pub fn is_required(statement: &StatementKind) -> bool {
    matches!(
        unguarded(statement),
        Open { .. } | Read { .. } | ReadNext { .. } | Tape { .. } | Locate(_)
    )
}

/// Whether the nearest THEN or ELSE is the statement's own.
pub fn is_expected(statement: &StatementKind) -> bool {
    match statement {
        Library(library) => library.verb.row().branching == Branching::Usually,
        Input(input) => input.timeout.is_some(),
        _ => !is_added(statement),
    }
}

pub fn allows(statement: &StatementKind, arm: Arm) -> bool {
    match (unguarded(statement), arm) {
        (_, Arm::Then | Arm::Else) | (Error { .. } | Library(_), _) => true,
        (Read { lock, .. }, Arm::Locked) => *lock,
        (Write { .. } | Delete(_), _) => true,
        (Open { .. } | Read { .. } | ReadNext { .. }, Arm::OnError) => true,
        (ClearFile(_) | Release(_) | Select { .. }, Arm::OnError) => true,
        _ => false,
    }
}

/// Where the statements of `arm` go.
pub fn block(statement: &mut StatementKind, arm: Arm) -> Option<&mut Block> {
    let in_guard = arm == Arm::OnError || is_added(statement);
    if in_guard && !matches!(statement, Guarded(_) | Library(_) | Input(_) | Error { .. }) {
        *statement = Guarded(Box::new(ast::Guarded::new(mem::replace(statement, End), None)));
    }
    let branches: &mut Branches = match statement {
        Error { blocks } => return Some(blocks.push_mut(Vec::new())),
        Guarded(it) => match arm {
            _ if !in_guard => return block(&mut it.statement, arm),
            Arm::OnError => return Some(it.on_error.insert(Vec::new())),
            Arm::Locked => return Some(it.locked.insert(Vec::new())),
            Arm::Then | Arm::Else => it.branches.get_or_insert_default(),
        },
        Library(it) => match arm {
            Arm::OnError => return Some(it.on_error.insert(Vec::new())),
            Arm::Locked => return Some(it.locked.insert(Vec::new())),
            Arm::Then | Arm::Else => it.branches.get_or_insert_default(),
        },
        Read { locked, .. } if arm == Arm::Locked => return Some(locked.insert(Vec::new())),
        If { branches, .. }
        | Open { branches, .. }
        | Read { branches, .. }
        | ReadNext { branches, .. }
        | ProcRead { branches, .. }
        | Tape { branches, .. } => branches,
        Lock { branches, .. } => branches.get_or_insert_default(),
        Input(input) => input.branches.get_or_insert_default(),
        Locate(locate) => &mut locate.branches,
        _ => return None,
    };
    Some(if arm == Arm::Then { &mut branches.then } else { &mut branches.otherwise })
}
