//! The four levels, D items and Q items (SMA:301 3.1 to 3.3).

use sma_runtime::site::{FileName, NewAccount, NewFile, Parts, Size, Sizes};
use sma_runtime::storage::{IdLayout, StorageError};

use crate::fixture::{Fixture, User, ids, item};

#[test]
fn names_parse_and_print() {
    for (text, printed) in [
        ("X", "X"),
        ("DATA X,Y", "X,Y"),
        (" DICT  X ", "DICT X"),
        ("DICT", "DICT"),
        ("DICTX", "DICTX"),
    ] {
        assert_eq!(FileName::parse(text.as_bytes()).to_string(), printed);
    }
}

#[test]
fn every_type_of_d_item_is_recorded_and_opens() {
    let user = Fixture::new();
    let sizes = Sizes {
        dictionary: Size { modulo: 3, separation: 1 },
        data: Size { modulo: 101, separation: 2 },
    };
    for kind in ["D", "DX", "DY", "DC", "DCX", "DCY"] {
        let new = NewFile {
            name: FileName::parse(kind.as_bytes()),
            kind: kind.into(),
            sizes,
            ..NewFile::default()
        };
        let made = user.site.create_file(&user.account, &new).unwrap();
        let stored = |file: &str| user.open(file).get(kind.as_bytes()).unwrap().unwrap();
        assert_eq!(stored("MD"), item(&format!("{kind}^{}^3^1^^^^^L^10", made[0].base)));
        assert_eq!(
            stored(&format!("DICT {kind}")),
            item(&format!("{kind}^{}^101^2^^^^^L^10", made[1].base))
        );
        assert!(!user.open(kind).is_dictionary());
    }
}

#[test]
fn a_dictionary_has_any_number_of_data_sections() {
    let user = Fixture::new();
    user.try_create("F", Parts::Dictionary, None).unwrap();
    assert!(user.open("F").is_same(&user.open("DICT F")));
    assert!(matches!(user.delete("F", Parts::Data), Err(StorageError::NoSuchSection { .. })));
    user.try_create("F", Parts::Data, None)
        .and(user.try_create("F,OLD", Parts::Data, None))
        .unwrap();
    assert_eq!(
        ["F", "F,F", "DATA F,OLD", "DICT F,OLD"].map(|name| user.open(name).name().to_vec()),
        [&b"F"[..], b"F", b"F,OLD", b"DICT F"]
    );
    assert!(user.try_open("F,NONE").unwrap().is_none());
    assert!(matches!(
        user.delete("F", Parts::Dictionary),
        Err(StorageError::HasDataSections { .. })
    ));
    user.delete("F", Parts::Data).and(user.delete("F,OLD", Parts::Both)).unwrap();
    assert!(user.try_open("F").unwrap().is_none());
    user.delete("F", Parts::Dictionary).unwrap();
    assert!(ids(&user.account.md()).is_empty());
    user.assert_sound();
}

#[test]
fn creating_and_deleting_say_why_they_refuse() {
    let user = Fixture::new();
    user.create("F");
    user.account.md().write(b"SYN", &item("Q^^F")).unwrap();
    for (refusal, message) in [
        (user.try_create("F", Parts::Both, None), "'F' already exists in MD"),
        (user.try_create("F", Parts::Data, None), "'F' already exists in DICT F"),
        (user.try_create("G", Parts::Data, None), "'G' is not a file name"),
        (user.try_create("", Parts::Both, None), "cannot create '': the name is null"),
        (user.delete("G", Parts::Both).map(drop), "'G' is not a file name"),
        (
            user.delete("SYN", Parts::Both).map(drop),
            "'SYN' is a synonym (a Q item), not the file itself",
        ),
    ] {
        assert_eq!(refusal.unwrap_err().to_string(), message);
    }
}

#[test]
fn of_several_users_exactly_one_creates_and_one_deletes() {
    let user = Fixture::new();
    let race = |act: fn(&User) -> bool| {
        std::thread::scope(|scope| {
            let racers = [(); 4].map(|()| scope.spawn(|| act(&user.join())));
            racers.map(|racer| usize::from(racer.join().unwrap())).iter().sum::<usize>()
        })
    };
    assert_eq!(race(|user| user.try_create("F", Parts::Both, None).is_ok()), 1);
    assert_eq!(race(|user| user.delete("F", Parts::Both).is_ok()), 1);
    assert_eq!(user.site.verify().unwrap().files, 2);
}

#[test]
fn synonyms_have_four_forms() {
    let user = Fixture::new();
    let account = user.site.create_account(b"OTHER", &NewAccount::default()).unwrap();
    let other = User { site: user.site.clone(), account };
    let (mine, theirs, md) = (user.create("F"), other.create("F"), user.account.md());
    other.account.md().write(b"HOP", &item("Q^^F")).unwrap();
    for (synonym, expected) in [
        ("Q^OTHER^F", &theirs),
        ("Q^OTHER^HOP", &theirs),
        ("Q^MAIN^F", &mine),
        ("Q^^F", &mine),
        ("Q", &md),
        ("Q^OTHER", &other.account.md()),
        ("Q^OTHER^MD", &other.account.md()),
        ("Q^SYSTEM", &user.site.system()),
    ] {
        md.write(b"S", &item(synonym)).unwrap();
        assert!(user.open("S").is_same(expected), "{synonym}");
    }
    md.write(b"S", &item("Q^OTHER^F")).unwrap();
    assert!(user.open("DICT S").is_same(&other.open("DICT F")));
    assert!(user.open("DICT MD").is_same(&md));
    user.open("DICT F").write(b"THEIRS", &item("Q^OTHER^F")).unwrap();
    assert!(user.open("F,THEIRS").is_same(&theirs));
}

#[test]
fn a_name_that_was_opened_before_follows_every_change_of_its_meaning() {
    let user = Fixture::new();
    let (other, md) = (user.join(), user.account.md());
    let (first, second) = (user.create("FIRST"), user.create("SECOND"));
    let assert_means = |file| (0..2).for_each(|_| assert!(user.open("S").is_same(file)));
    md.write(b"HOP", &item("Q^^FIRST")).unwrap();
    md.write(b"S", &item("Q^^HOP")).unwrap();
    user.site.commit().unwrap();
    assert_means(&first);

    md.write(b"HOP", &item("Q^^SECOND")).unwrap();
    assert_means(&second);
    user.site.commit().unwrap();
    assert_means(&second);

    other.account.md().write(b"S", &item("Q^^FIRST")).unwrap();
    other.site.commit().unwrap();
    assert_means(&first);

    other.delete("FIRST", Parts::Both).unwrap();
    assert!(user.try_open("S").unwrap().is_none());
    let again = other.create("FIRST");
    assert_means(&again);
}

#[test]
fn synonyms_that_lead_nowhere_are_a_miss() {
    let user = Fixture::new();
    let md = user.account.md();
    user.site.system().write(b"LOOP", &item("Q^LOOP")).unwrap();
    md.write(b"T", &item("Q^MAIN^S")).unwrap();
    for synonym in ["Q^^S", "Q^^T", "Q^LOOP", "Q^NOBODY^F", "Q^^NOTHING", "PQ^X", ""] {
        md.write(b"S", &item(synonym)).unwrap();
        assert!(user.try_open("S").unwrap().is_none(), "{synonym}");
    }
    assert!(matches!(user.site.account(b"LOOP"), Err(StorageError::SynonymCycle { .. })));
}

#[test]
fn files_can_be_defined_in_system() {
    let user = Fixture::new();
    let system = User { site: user.site.clone(), account: user.site.system_account() };
    let shared = system.create("RATES");
    user.account.md().write(b"RATES", &item("Q^SYSTEM^RATES")).unwrap();
    assert!(user.open("RATES").is_same(&shared));
}

#[test]
fn a_synonyms_layout_outranks_the_d_items() {
    let user = Fixture::new();
    user.create("F");
    let dictionary = user.open("DICT F");
    let definition = dictionary.get(b"F").unwrap().unwrap();
    let edited =
        [definition.strip_suffix(&item("^^L^10")[..]).unwrap(), &item("D2/^^R^8")].concat();
    dictionary.write(b"F", &edited).unwrap();
    user.account.md().write(b"S", &item("Q^^F^^^^^^^20")).unwrap();
    let layout = IdLayout { conversion: b"D2/".to_vec(), justification: b'R', width: 8 };
    assert_eq!(user.open("F").id_layout(), &layout);
    assert_eq!(user.open("S").id_layout(), &IdLayout { width: 20, ..layout });
}

#[test]
fn a_d_item_cannot_be_lost() {
    let user = Fixture::new();
    user.create("F").write(b"K", b"kept").unwrap();
    for dictionary in [user.account.md(), user.open("DICT F")] {
        let definition = dictionary.get(b"F").unwrap().unwrap();
        for refusal in [
            dictionary.delete(b"F"),
            dictionary.write(b"F", b"Q"),
            dictionary.write(b"F", &item("D^1^1^1")),
        ] {
            assert!(matches!(refusal, Err(StorageError::FileDefinition { .. })));
        }
        dictionary.write(b"F", &[b"DCX", &definition[1..]].concat()).unwrap();
        dictionary.write(b"SYN", b"Q").and(dictionary.write(b"NAME", &item("A^1"))).unwrap();
        dictionary.clear().unwrap();
        assert_eq!(ids(&dictionary), ["F", "SYN"]);
    }
    assert_eq!(ids(&user.open("F")), ["K"]);
    user.assert_sound();
}

#[test]
fn an_item_that_only_looks_like_a_d_item_opens_nothing() {
    let user = Fixture::new();
    user.create("F");
    let md = user.account.md();
    for forgery in [md.get(b"F").unwrap().unwrap(), item("D^0^1^1"), item("D^1^1^1"), item("D^999")]
    {
        md.write(b"FORGED", &forgery).unwrap();
        assert!(
            user.try_open("DICT FORGED").unwrap().is_none() && !md.defines_file(b"FORGED").unwrap()
        );
        assert!(user.delete("FORGED", Parts::Both).is_err());
        md.delete(b"FORGED").unwrap();
    }
    assert!(md.defines_file(b"F").unwrap());
}

#[test]
fn a_pending_write_cannot_overwrite_a_newer_file() {
    let user = Fixture::new();
    let other = user.join();
    user.account.md().write(b"F", b"PQ").unwrap();
    // Whichever reaches the disk first, the other is refused.
    let created = other.try_create("F", Parts::Both, None);
    assert_ne!(created.is_ok(), user.site.commit().is_ok());
    other.assert_sound();
}
