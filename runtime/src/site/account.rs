//! Accounts: their items in SYSTEM, their keys and their passwords.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use argon2::password_hash::phc::PasswordHash;
use argon2::{Argon2, PasswordHasher, PasswordVerifier};

use super::Site;
use super::files::{self, Size};
use super::resolve::{Memo, Place, Search};
use crate::flavor::Flavor;
use crate::storage::definition::{
    ACCESS_CODES, ATTRIBUTE_MARK, FLAVOR, PASSWORD, UPDATE_CODES, VALUE_MARK, attribute,
    is_synonym, with_attribute,
};
use crate::storage::registry::{self, Entry, SYSTEM, Source};
use crate::storage::{File, Result, StorageError, shown};

/// What a new account starts with.
#[derive(Clone, Debug, Default)]
pub struct NewAccount {
    /// The password in clear; only its hash is stored.
    pub password: Option<Vec<u8>>,
    /// The keys to access lock codes. They also lock the account's own MD against others.
    pub retrieval_keys: Vec<Vec<u8>>,
    /// The keys to update lock codes, likewise.
    pub update_keys: Vec<Vec<u8>>,
    /// The size recorded for the MD.
    pub size: Size,
}

/// An account's keys to lock codes, each a list of values.
pub(super) struct Keys {
    pub retrieval: Vec<u8>,
    pub update: Vec<u8>,
}

/// An account as it was when it was looked up. Clones are cheap.
#[derive(Clone)]
pub struct Account(Arc<Details>);

struct Details {
    name: Vec<u8>,
    md: File,
    place: Place,
    keys: Option<Keys>,
    password_hash: Vec<u8>,
    flavor: Option<Flavor>,
    memo: Memo,
}

impl Account {
    /// The name it was looked up by, which may be a synonym.
    pub fn name(&self) -> &[u8] {
        &self.0.name
    }

    /// The master dictionary.
    pub fn md(&self) -> File {
        self.0.md.clone()
    }

    /// The flavor that its item in SYSTEM names, if any.
    pub fn flavor(&self) -> Option<Flavor> {
        self.0.flavor
    }

    /// Whether logging on takes a password.
    pub fn has_password(&self) -> bool {
        !self.0.password_hash.is_empty()
    }

    /// Whether `password` lets a user on. Any does when the account has none.
    pub fn check_password(&self, password: &[u8]) -> bool {
        let hash = std::str::from_utf8(&self.0.password_hash)
            .ok()
            .and_then(|text| PasswordHash::new(text).ok());
        !self.has_password()
            || hash.is_some_and(|hash| Argon2::default().verify_password(password, &hash).is_ok())
    }

    pub(super) fn place(&self) -> &Place {
        &self.0.place
    }

    pub(super) fn memo(&self) -> &Memo {
        &self.0.memo
    }

    pub(super) fn keys(&self) -> Option<&Keys> {
        self.0.keys.as_ref()
    }
}

impl fmt::Debug for Account {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Account({})", shown(self.name()))
    }
}

fn no_such_account(name: &[u8]) -> StorageError {
    StorageError::NoSuchAccount { name: shown(name) }
}

impl Site {
    /// Makes an account with an empty MD.
    pub fn create_account(&self, name: &[u8], new: &NewAccount) -> Result<Account> {
        files::check_name(name)?;
        if name == b"SYSTEM" {
            return Err(files::cannot_create(name, "it is the name of the system dictionary"));
        }
        if new
            .retrieval_keys
            .iter()
            .chain(&new.update_keys)
            .any(|key| key.contains(&ATTRIBUTE_MARK))
        {
            return Err(files::cannot_create(name, "a key holds an attribute mark"));
        }
        let hash = self.hash_password(new.password.as_deref())?;
        let entry = Entry {
            parent: SYSTEM,
            id: name.to_vec(),
            name: b"MD".to_vec(),
            is_dictionary: true,
            directory: None,
        };
        self.transact(|transaction| {
            files::check_unused(transaction, SYSTEM, name, b"SYSTEM")?;
            let item = files::definition(b"D", registry::add(transaction, &entry)?, new.size);
            let item = with_attribute(&item, ACCESS_CODES, &new.retrieval_keys.join(&VALUE_MARK));
            let item = with_attribute(&item, UPDATE_CODES, &new.update_keys.join(&VALUE_MARK));
            transaction.put(SYSTEM, name, &with_attribute(&item, PASSWORD, &hash))
        })?;
        self.account(name)?.ok_or_else(|| no_such_account(name))
    }

    /// Removes an account with all its files. Returns the directories of its directory files that
    /// were left in place because they are not empty.
    pub fn delete_account(&self, name: &[u8]) -> Result<Vec<PathBuf>> {
        let directories = self.transact(|transaction| {
            let item = transaction.get(SYSTEM, name)?.ok_or_else(|| no_such_account(name))?;
            if is_synonym(&item) {
                return Err(StorageError::IsSynonym { name: shown(name) });
            }
            let md = registry::defined_by(transaction, SYSTEM, name, &item)?;
            files::remove_tree(transaction, None, md.ok_or_else(|| no_such_account(name))?)
        })?;
        Ok(self.remove_if_empty(directories))
    }

    /// Looks up an account. A synonym in SYSTEM has its own keys and password where it gives them,
    /// and otherwise those of the account that it names.
    pub fn account(&self, name: &[u8]) -> Result<Option<Account>> {
        let mut store = &*self.store;
        let place = Search::new(store, None).account(name)?;
        let Some(place) = place.filter(|place| place.section != SYSTEM) else {
            return Ok(None);
        };
        let own = store.item(SYSTEM, name)?.unwrap_or_default();
        let defining = store.item(SYSTEM, &place.entry.id)?.unwrap_or_default();
        let setting = |number| match attribute(&own, number) {
            b"" => attribute(&defining, number).to_vec(),
            given => given.to_vec(),
        };
        let keys = Keys { retrieval: setting(ACCESS_CODES), update: setting(UPDATE_CODES) };
        let flavor = Flavor::named(&setting(FLAVOR));
        Ok(Some(self.account_at(name, place, Some(keys), setting(PASSWORD), flavor)))
    }

    /// SYSTEM in the role of an MD, with every key: for making and opening system-wide files.
    pub fn system_account(&self) -> Account {
        self.account_at(b"SYSTEM", Place::system(), None, Vec::new(), None)
    }

    /// The same account with every key, for saving and restoring whole accounts.
    pub fn with_every_key(&self, account: &Account) -> Account {
        self.account_at(
            account.name(),
            account.place().clone(),
            None,
            account.0.password_hash.clone(),
            account.flavor(),
        )
    }

    fn account_at(
        &self,
        name: &[u8],
        place: Place,
        keys: Option<Keys>,
        password_hash: Vec<u8>,
        flavor: Option<Flavor>,
    ) -> Account {
        let md = self.file_at(place.clone());
        let (name, memo) = (name.to_vec(), Memo::new(&self.store));
        Account(Arc::new(Details { name, md, place, keys, password_hash, flavor, memo }))
    }

    /// Sets the password of an account or account synonym; `None` or a null one removes it.
    pub fn set_password(&self, name: &[u8], password: Option<&[u8]>) -> Result<()> {
        self.account(name)?.ok_or_else(|| no_such_account(name))?;
        let hash = self.hash_password(password)?;
        self.transact(|transaction| {
            let item = transaction.get(SYSTEM, name)?.ok_or_else(|| no_such_account(name))?;
            transaction.put(SYSTEM, name, &with_attribute(&item, PASSWORD, &hash))
        })
    }

    fn hash_password(&self, password: Option<&[u8]>) -> Result<Vec<u8>> {
        let Some(password @ [_, ..]) = password else {
            return Ok(Vec::new());
        };
        match Argon2::default().hash_password(password) {
            Ok(hash) => Ok(hash.to_string().into_bytes()),
            Err(error) => Err(StorageError::Io {
                path: self.directory().to_owned(),
                cause: format!("cannot hash the password: {error}"),
            }),
        }
    }
}
