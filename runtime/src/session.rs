//! What lasts from one command to the next: the site and account, the terminal and printer, and
//! the active select list.

mod list;

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

pub use list::{Entry, SelectList};

use crate::flavor::Flavor;
use crate::site::{Account, FileName, Site};
use crate::spooler::Spooler;
use crate::storage::{File, StorageError};
use crate::terminal::{Device, Ended, Pager, Suspended, Terminal};

/// The account that a new site has, and that is used unless another is named.
pub const DEFAULT_ACCOUNT: &[u8] = b"MAIN";

/// The site and account to log on to, once something needs them.
#[derive(Clone, Debug, Default)]
pub struct Destination {
    /// The site's directory; see [`Site::find`].
    pub site: Option<PathBuf>,
    /// The account; else `SMA_ACCOUNT`, else [`DEFAULT_ACCOUNT`].
    pub account: Option<Vec<u8>>,
}

/// Why a session cannot use a file, or its site at all.
#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    /// The site or the file failed.
    #[error(transparent)]
    Storage(#[from] StorageError),
    /// The terminal ended while a password was asked for.
    #[error(transparent)]
    Ended(#[from] Ended),
    /// SYSTEM has no such account.
    #[error("the site has no account {}", .0.escape_ascii())]
    NoSuchAccount(Vec<u8>),
    /// The password does not match.
    #[error("wrong password for account {}", .0.escape_ascii())]
    WrongPassword(Vec<u8>),
}

/// One user's state.
pub struct Session {
    /// Standard input and output.
    pub terminal: Terminal,
    /// The print jobs being written.
    pub spooler: Spooler,
    /// The ids of the messages that have been shown, for RETURNING and for PROC's `IF E`.
    pub message_ids: Vec<Vec<u8>>,
    /// The sentence that started the running command.
    pub sentence: Vec<u8>,
    /// The primary input buffer of the PROC that started the running command, if one did.
    pub proc_buffer: Option<Vec<u8>>,
    /// The flavor that `--flavor` chose, whatever the account and the site say.
    pub chosen_flavor: Option<Flavor>,
    destination: Destination,
    site: Option<Site>,
    account: Option<Account>,
    list: Option<SelectList>,
    /// Counts the lists made, to tell a command's own list from one that it was given.
    lists_made: u64,
    level: usize,
    states: Vec<Box<dyn Any>>,
}

/// What [`Session::begin_command`] put aside.
pub struct Command {
    sentence: Vec<u8>,
    pages: Suspended,
    printing: crate::spooler::Suspended,
    prompt: Option<u8>,
    lists_made: u64,
}

impl Session {
    /// A session on standard input and output. It touches no site yet.
    pub fn new(destination: Destination) -> Session {
        Session {
            terminal: Terminal::new(),
            spooler: Spooler::default(),
            message_ids: Vec::new(),
            sentence: Vec::new(),
            proc_buffer: None,
            chosen_flavor: None,
            destination,
            site: None,
            account: None,
            list: None,
            lists_made: 0,
            level: 0,
            states: Vec::new(),
        }
    }

    /// The site, which is found and opened on first use.
    pub fn site(&mut self) -> Result<&Site, StorageError> {
        let site = match self.site.take() {
            Some(site) => site,
            None => self.open_site()?,
        };
        Ok(self.site.insert(site))
    }

    /// The site, if something has needed it.
    pub fn opened_site(&self) -> Option<&Site> {
        self.site.as_ref()
    }

    fn open_site(&mut self) -> Result<Site, StorageError> {
        let site = Site::open(&Site::find(self.destination.site.as_deref())?)?;
        site.set_break_flag(Arc::clone(self.terminal.break_flag()));
        site.set_level(self.level);
        let committer = site.clone();
        self.terminal.before_output(move || committer.commit().map_err(unsaved));
        Ok(site)
    }

    /// The account, which is logged on to on first use.
    pub fn account(&mut self) -> Result<Account, SessionError> {
        if let Some(account) = &self.account {
            return Ok(account.clone());
        }
        let from_environment =
            || std::env::var_os("SMA_ACCOUNT").map(|name| name.into_encoded_bytes());
        let name = self.destination.account.clone().or_else(from_environment);
        let name = name.as_deref().filter(|name| !name.is_empty()).unwrap_or(DEFAULT_ACCOUNT);
        // The program did not know that it would be asked for a password, so its DATA is not one.
        let data: Vec<_> = std::iter::from_fn(|| self.terminal.take_data()).collect();
        let account = self.log_to(name, None);
        data.into_iter().for_each(|reply| self.terminal.queue_data(reply));
        account
    }

    /// Moves to another account, asking for its password if it has one and none is given.
    pub fn log_to(
        &mut self,
        name: &[u8],
        password: Option<&[u8]>,
    ) -> Result<Account, SessionError> {
        let account = self.admit(name, password)?;
        self.site()?.log_on(&account);
        Ok(self.account.insert(account).clone())
    }

    /// Finds an account and checks its password as [`Self::log_to`] does, but stays where it is.
    pub fn admit(&mut self, name: &[u8], password: Option<&[u8]>) -> Result<Account, SessionError> {
        let account = self
            .site()?
            .account(name)?
            .ok_or_else(|| SessionError::NoSuchAccount(name.to_vec()))?;
        if account.has_password() {
            let password = match password {
                Some(given) => given.to_vec(),
                None => self.terminal.ask_secretly(b"PASSWORD:")?,
            };
            if !account.check_password(&password) {
                return Err(SessionError::WrongPassword(name.to_vec()));
            }
        }
        Ok(account)
    }

    /// The flavor that was chosen, else the account's, else the site's.
    pub fn flavor(&self) -> Flavor {
        let of_site = self.site.as_ref().map(|site| site.config().flavor);
        self.chosen_flavor
            .or(self.account.as_ref().and_then(Account::flavor))
            .or(of_site)
            .unwrap_or_default()
    }

    /// Opens a file of the account, if there is such a file.
    pub fn open(&mut self, name: &FileName) -> Result<Option<File>, SessionError> {
        let account = self.account()?;
        Ok(self.site()?.open_file(&account, name)?)
    }

    /// Where PRINT and reports go: to the printer while it is on, else to the terminal.
    #[inline]
    pub fn output(&mut self) -> &mut Pager<dyn Device> {
        match self.spooler.current() {
            Some(job) => job,
            None => self.terminal.pager(),
        }
    }

    /// Sends [`Self::output`] to the printer until the command ends, as option P does.
    pub fn printer_on(&mut self) -> Result<(), StorageError> {
        let site = self.site()?.clone();
        self.spooler.turn_on(&site);
        Ok(())
    }

    /// A numbered print file, whether or not the printer is on.
    pub fn print_file(&mut self, number: i64) -> Result<&mut Pager<dyn Device>, StorageError> {
        let site = self.site()?.clone();
        Ok(self.spooler.print_file(number, &site))
    }

    /// Takes the active list, so that nothing else will use it.
    pub fn take_list(&mut self) -> Option<SelectList> {
        self.list.take()
    }

    /// The active list.
    pub fn list(&self) -> Option<&SelectList> {
        self.list.as_ref()
    }

    /// Makes `list` active for the next command. An empty one leaves no list active.
    pub fn set_list(&mut self, list: SelectList) {
        if let Some(site) = &self.site {
            site.foresee(list.iter().map(|entry| entry.id));
        }
        self.list = Some(list).filter(|list| !list.is_empty());
        self.lists_made += 1;
    }

    /// How many commands are running, one within another.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The one value of type `T` that this session keeps for the system above it.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let at = self.states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.states.push(Box::new(T::default()));
            self.states.len() - 1
        });
        self.states[at].downcast_mut().expect("it was found by its type")
    }

    /// Starts a command, with its own pages, print jobs, prompt and locks.
    pub fn begin_command(&mut self, sentence: &[u8]) -> Command {
        self.set_level(self.level + 1);
        Command {
            sentence: std::mem::replace(&mut self.sentence, sentence.to_vec()),
            pages: self.terminal.pager().suspend(),
            printing: self.spooler.suspend(),
            prompt: self.terminal.set_prompt(Some(b'?')),
            lists_made: self.lists_made,
        }
    }

    /// Ends a command: prints its last footing, closes its print jobs, frees its locks, and drops
    /// any list that it was given.
    pub fn end_command(&mut self, command: Command) -> Result<(), Ended> {
        let footed = self.terminal.pager().finish();
        let printed = self.spooler.resume(command.printing);
        let released = self.site.as_ref().map_or(Ok(()), Site::release_level).map_err(unsaved);
        self.set_level(self.level - 1);
        self.terminal.pager().resume(command.pages);
        self.terminal.set_prompt(command.prompt);
        self.sentence = command.sentence;
        self.list.take_if(|_| self.lists_made == command.lists_made);
        released.and(printed).and(footed)
    }

    fn set_level(&mut self, level: usize) {
        self.level = level;
        if let Some(site) = &self.site {
            site.set_level(level);
        }
    }

    /// Ends the session: closes any print job that was kept open, saves every write, and flushes.
    pub fn close(&mut self) -> Result<(), Ended> {
        let printed = self.spooler.close();
        self.terminal.finish().and(printed)
    }
}

pub(crate) fn unsaved(cause: impl ToString) -> Ended {
    Ended::Unsaved(cause.to_string())
}
