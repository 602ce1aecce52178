//! Follows D and Q items from an account's MD to the section that a name means (SMA:301 3.1-3.3).

mod memo;

use self::memo::Found;
pub(super) use self::memo::Memo;
use super::account::Keys;
use super::{Account, FileName, Site, layout};
use crate::storage::definition::{
    ACCESS_CODES, SYNONYM_ACCOUNT, SYNONYM_FILE, UPDATE_CODES, attribute, is_synonym, unlocks,
};
use crate::storage::engine::SectionId;
use crate::storage::registry::{self, Entry, SYSTEM, Source};
use crate::storage::store::Store;
use crate::storage::{File, IdLayout, Result, StorageError, shown};

/// More synonyms than this on the way to one file can only be a cycle.
const MOST_SYNONYMS: usize = 64;

/// A section, and what was learnt on the way to it.
#[derive(Clone)]
pub(super) struct Place {
    pub section: SectionId,
    pub entry: Entry,
    pub layout: IdLayout,
    pub may_update: bool,
}

impl Place {
    pub fn system() -> Self {
        Self {
            section: SYSTEM,
            entry: layout::system_entry(),
            layout: IdLayout::default(),
            may_update: true,
        }
    }

    /// Whether this is SYSTEM or an MD, which have no data section of their own.
    fn is_master(&self) -> bool {
        self.section == SYSTEM || self.entry.parent == SYSTEM
    }
}

/// One search for a file, on behalf of the holder of some keys.
pub(super) struct Search<'a> {
    store: &'a Store,
    /// `None` passes every lock code.
    keys: Option<&'a Keys>,
    synonyms_followed: usize,
    /// Those that it has read.
    dictionaries: Vec<SectionId>,
}

impl<'a> Search<'a> {
    pub fn new(store: &'a Store, keys: Option<&'a Keys>) -> Self {
        Self { store, keys, synonyms_followed: 0, dictionaries: Vec::new() }
    }

    fn item(&mut self, dictionary: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        self.dictionaries.push(dictionary);
        self.store.item(dictionary, id)
    }

    fn file(&mut self, md: &Place, name: &FileName) -> Result<Option<Place>> {
        let Some(item) = self.item(md.section, &name.file)? else {
            let is_md = matches!(&name.file[..], b"MD" | b"M/DICT") && name.section.is_none();
            return Ok(is_md.then(|| md.clone()));
        };
        if is_synonym(&item) {
            return self.synonym(md, &name.file, item, name);
        }
        let Some(dictionary) = self.enter(md, &name.file, &item)? else {
            return Ok(None);
        };
        if name.dictionary {
            return Ok(Some(dictionary));
        }
        let id = name.section.as_ref().unwrap_or(&name.file);
        match self.item(dictionary.section, id)? {
            Some(item) if is_synonym(&item) && is_bare(&item) => {
                Ok(Some(through(dictionary, item)))
            }
            Some(item) if is_synonym(&item) => self.synonym(md, id, item, &FileName::default()),
            Some(item) => self.enter(&dictionary, id, &item),
            None => Ok((dictionary.is_master() && name.section.is_none()).then_some(dictionary)),
        }
    }

    /// Follows a Q item that belongs to the account `md`, to the part of its file that is `wanted`.
    fn synonym(
        &mut self,
        md: &Place,
        id: &[u8],
        item: Vec<u8>,
        wanted: &FileName,
    ) -> Result<Option<Place>> {
        self.count_synonym(id)?;
        let md = match attribute(&item, SYNONYM_ACCOUNT) {
            b"" => Some(md.clone()),
            account => self.account(account)?,
        };
        let Some(md) = md else {
            return Ok(None);
        };
        let mut name = FileName::parse(attribute(&item, SYNONYM_FILE));
        name.dictionary |= wanted.dictionary;
        name.section = wanted.section.clone().or(name.section);
        let found = match (&name.file[..], &name.section) {
            (b"", None) => Some(md),
            (b"", Some(_)) => None,
            _ => self.file(&md, &name)?,
        };
        // A synonym's layout describes the ids of the data, not those of its dictionary.
        Ok(found.map(|place| if wanted.dictionary { place } else { through(place, item) }))
    }

    /// The MD of an account, or a file defined in SYSTEM, or SYSTEM itself.
    pub fn account(&mut self, name: &[u8]) -> Result<Option<Place>> {
        let item = self.item(SYSTEM, name)?;
        if name == b"SYSTEM" {
            let may_update = self.pass(b"SYSTEM", &item.unwrap_or_default())?;
            return Ok(Some(Place { may_update, ..Place::system() }));
        }
        match item {
            Some(item) if is_synonym(&item) => {
                self.count_synonym(name)?;
                self.account(attribute(&item, SYNONYM_ACCOUNT))
            }
            Some(item) => self.enter(&Place::system(), name, &item),
            None => Ok(None),
        }
    }

    /// Steps from a dictionary into the section that one of its items defines.
    fn enter(&mut self, dictionary: &Place, id: &[u8], item: &[u8]) -> Result<Option<Place>> {
        let Some((section, entry)) =
            registry::defined_by(&mut self.store, dictionary.section, id, item)?
        else {
            return Ok(None);
        };
        // An account's update codes guard its MD, not every file that it owns.
        let may_update = self.pass(id, item)? && (dictionary.may_update || dictionary.is_master());
        let mut layout = IdLayout::default();
        layout.overlay(item);
        if dictionary.section == SYSTEM {
            // There it is the password.
            layout.conversion.clear();
        }
        Ok(Some(Place { section, entry, layout, may_update }))
    }

    /// Checks the access codes of a D item, and says whether its update codes allow writing.
    fn pass(&self, name: &[u8], item: &[u8]) -> Result<bool> {
        self.keys.map_or(Ok(true), |keys| keys.pass(name, item))
    }

    fn count_synonym(&mut self, name: &[u8]) -> Result<()> {
        self.synonyms_followed += 1;
        if self.synonyms_followed > MOST_SYNONYMS {
            return Err(StorageError::SynonymCycle { name: shown(name) });
        }
        Ok(())
    }
}

impl Keys {
    /// Checks the access codes of a D item, and says whether its update codes allow writing.
    pub(super) fn pass(&self, name: &[u8], item: &[u8]) -> Result<bool> {
        if !unlocks(&self.retrieval, attribute(item, ACCESS_CODES)) {
            return Err(StorageError::AccessProtected { file: shown(name) });
        }
        Ok(unlocks(&self.update, attribute(item, UPDATE_CODES)))
    }
}

/// Whether a Q item names neither account nor file, and so means the dictionary that holds it.
pub(super) fn is_bare(item: &[u8]) -> bool {
    attribute(item, SYNONYM_ACCOUNT).is_empty() && attribute(item, SYNONYM_FILE).is_empty()
}

fn through(mut place: Place, synonym: Vec<u8>) -> Place {
    place.layout.overlay(&synonym);
    place
}

impl Site {
    /// Opens a file of an account. `None` means that there is no such file; a lock code that the
    /// account has no key for is [`StorageError::AccessProtected`].
    pub fn open_file(&self, account: &Account, name: &FileName) -> Result<Option<File>> {
        account.memo().recall(&self.store, name, || {
            let mut search = Search::new(&self.store, account.keys());
            let place = match search.file(account.place(), name) {
                Err(StorageError::SynonymCycle { .. }) => None,
                place => place?,
            };
            let dictionaries = search.dictionaries;
            Ok(place.map(|place| Found { file: self.file_at(place), dictionaries }))
        })
    }

    pub(super) fn file_at(&self, place: Place) -> File {
        File::new(&self.store, place.section, place.entry, place.layout, place.may_update)
    }
}
