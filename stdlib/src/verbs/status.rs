//! The verbs that show who is at work, what they have locked and the time, and other small ones.

use std::time::Duration;

use sma_runtime::conversion::seconds_until;
use sma_runtime::machine::Machine;
use sma_runtime::site::Locked;

use super::{Group, local_time, print_table, term};
use crate::messages::{self, Message};
use crate::tcl::{Class, ItemList, Options, Outcome, Sentence, Verb};

const LOCK_OPTIONS: &[(&str, &str)] = &[("B", "only execution locks"), ("I", "only item locks")];

pub(super) const GROUP: Group = Group {
    title: "Session",
    verbs: &[
        Verb {
            names: &["WHO"],
            class: Class::Plain,
            usage: "{port}",
            about: "Shows the number and account of this port, or of the one given.",
            options: &[],
            run: who,
        },
        Verb {
            names: &["LISTU", "LIST-USERS", "LISTUSERS"],
            class: Class::Plain,
            usage: "",
            about: "Lists the ports that are logged on. A star marks this one.",
            options: &[],
            run: list_users,
        },
        Verb {
            names: &["TIME", "DATE"],
            class: Class::Plain,
            usage: "",
            about: "Shows the local time and date.",
            options: &[],
            run: time,
        },
        term::VERB,
        Verb {
            names: &["SLEEP"],
            class: Class::Plain,
            usage: "{seconds | hh:mm{:ss}}",
            about: "Waits for some seconds, one by default, or until a time of day.",
            options: &[],
            run: sleep,
        },
        Verb {
            names: &["LIST-LOCKS", "LIST.LOCKS", "LIST.READU"],
            class: Class::Plain,
            usage: "{(options}",
            about: "Lists the item locks and execution locks of the site, with the ports that hold them.",
            options: LOCK_OPTIONS,
            run: list_locks,
        },
        Verb {
            names: &["CLEAR-LOCKS", "CLEAR.LOCKS"],
            class: Class::Plain,
            usage: "{(options}",
            about: "Takes locks away from every port. A program that held one is not told.",
            options: LOCK_OPTIONS,
            run: clear_locks,
        },
        Verb {
            names: &["PRINT-ERR", "PRINT.ERR"],
            class: Class::Items,
            usage: "file items",
            about: "Shows items as messages, with A, B, C and so on for their parameters.",
            options: &[],
            run: print_messages,
        },
    ],
    messages: &[
        ("289", term::DISPLAY),
        ("TERM.VALUE", &["E '", "A", "H' IS NOT A VALUE FOR POSITION ", "A", "H OF TERM"]),
        ("TIME", &["T", "S", "D"]),
        ("NO.PORT", &["E NOBODY IS LOGGED ON AT PORT '", "A", "H'"]),
        ("NO.LOCKS", &["HNO LOCKS"]),
        ("SLEEP.TIME", &["E '", "A", "H' IS NEITHER SECONDS NOR A TIME OF DAY"]),
    ],
    md_items: Vec::new,
};

fn who(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let (port, account) = match sentence.words.first() {
        None => (session.site()?.port(), session.account()?.name().to_vec()),
        Some(word) => {
            let user =
                session.site()?.users().into_iter().find(|user| word.is(&user.port.to_string()));
            user.map(|user| (user.port, user.account))
                .ok_or_else(|| Message::new("NO.PORT").with(&word.text))?
        }
    };
    Ok(session.output().line(&[port.to_string().into_bytes(), account].join(&b' '))?)
}

fn list_users(machine: &mut Machine, _: &Sentence) -> Outcome {
    let site = machine.session.site()?;
    let mut rows = vec![["PORT", "ACCOUNT", "PROCESS", "SINCE"].map(Vec::from)];
    for user in site.users() {
        let port = format!("{}{}", user.port, if user.port == site.port() { "*" } else { "" });
        let host = user.host.map(|host| format!(" ON {host}")).unwrap_or_default();
        rows.push([
            port.into(),
            user.account,
            format!("{}{host}", user.pid).into(),
            local_time(user.since).into(),
        ]);
    }
    print_table(&mut machine.session, &rows)
}

fn time(machine: &mut Machine, _: &Sentence) -> Outcome {
    Ok(messages::show(&mut machine.session, &Message::new("TIME"))?)
}

fn sleep(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let text = sentence.words.first().map_or(&b"1"[..], |word| &word.text);
    let seconds = str::from_utf8(text).ok().and_then(|number| number.parse().ok());
    let seconds = seconds.or_else(|| seconds_until(text).map(|seconds| seconds as f64));
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    Ok(machine
        .session
        .terminal
        .sleep(duration.ok_or_else(|| Message::new("SLEEP.TIME").with(text))?)?)
}

/// Whether item locks are meant, and whether execution locks are. G asked for group locks, whose
/// work item locks do.
fn kinds_of_lock(options: &Options) -> (bool, bool) {
    let (items, numbers) = (options.has(b'I') || options.has(b'G'), options.has(b'B'));
    (items || !numbers, numbers || !items)
}

fn list_locks(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let (items, numbers) = kinds_of_lock(&sentence.options);
    let mut rows = vec![["PORT", "LOCK", "FILE", "ID"].map(Vec::from)];
    for lock in session.site()?.locks()? {
        let port = lock.port.to_string().into_bytes();
        match lock.what {
            Locked::Item { file, id } if items => rows.push([port, "ITEM".into(), file, id]),
            Locked::Number(number) if numbers => {
                rows.push([port, "EXECUTION".into(), Vec::new(), number.to_string().into()]);
            }
            _ => {}
        }
    }
    if rows.len() == 1 {
        return Ok(messages::show(session, &Message::new("NO.LOCKS"))?);
    }
    print_table(session, &rows)
}

fn clear_locks(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let (items, numbers) = kinds_of_lock(&sentence.options);
    Ok(machine.session.site()?.clear_locks(items, numbers)?)
}

fn print_messages(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let items = ItemList::of(&mut machine.session, sentence)?;
    items.for_each(&mut machine.session, |session, id| {
        let message =
            (b'A'..=b'Z').fold(Message::new(id), |message, letter| message.with([letter]));
        let lines = message.format(&items.read(id)?);
        Ok(lines.iter().try_for_each(|line| session.output().line(line))?)
    })
}
