//! The table of features that belong to one vendor's system, and that we refuse by name.
//!
//! A name here counts only where it would otherwise be unknown, so none is reserved. A `*` at
//! either end of one stands for any text.

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The code of every error made here.
pub const CODE: &str = "vendor-only";

/// One feature, and the names by which it shows, with blanks between them.
#[derive(Debug, PartialEq, Eq)]
pub struct Feature {
    /// A noun phrase.
    pub name: &'static str,
    /// The first words of its statements.
    pub statements: &'static str,
    /// Its functions and @-variables.
    pub functions: &'static str,
}

const fn feature(name: &'static str, statements: &'static str, functions: &'static str) -> Feature {
    Feature { name, statements, functions }
}

pub(crate) const OBJECTS: Feature =
    feature("objects", "CLASS METHOD DEFCLASS INHERIT DISINHERIT", "OBJECT OBJINFO NEW");
pub(crate) const C_CALLS: Feature =
    feature("calls to C", "CFUNCTION CALLC DEFC DEFCE DECLARE", "CCALL");
pub(crate) const EXCEPTIONS: Feature =
    feature("exceptions", "TRY CATCH THROW", "CAUGHT @EXCEPTION*");
pub(crate) const TRANSACTIONS: Feature = feature(
    "transactions",
    "TRANSACTION COMMIT ROLLBACK TRANSTART TRANSEND TRANSABORT",
    "TRANSQUERY @TRANSACTION* @ISOLATION",
);
pub(crate) const DICTIONARY_FORMULAS: Feature =
    feature("dictionary formulas in BASIC", "", "CALCULATE ITYPE");
pub(crate) const SYSTEM_SUBROUTINES: Feature = feature("system subroutines (`CALL !name`)", "", "");
pub(crate) const EACH: Feature = feature("loops over a list (`FOR ... IN`)", "", "");
pub(crate) const ARGUMENTS: Feature = feature("the argument reader (`GET(ARG.)`)", "", "");
pub(crate) const PRINT_FILES: Feature =
    feature("page control of one print file (`HEADING ON n`)", "", "");
pub(crate) const OPENING_MODES: Feature = feature("opening modes (`READONLY`)", "", "");
pub(crate) const SCOPES: Feature = feature("local scopes", "LOCAL PRIVATE PUBLIC", "");

/// Every feature.
pub const FEATURES: &[Feature] = &[
    OBJECTS,
    C_CALLS,
    EXCEPTIONS,
    TRANSACTIONS,
    DICTIONARY_FORMULAS,
    SYSTEM_SUBROUTINES,
    EACH,
    ARGUMENTS,
    SCOPES,
    PRINT_FILES,
    OPENING_MODES,
    feature(
        "sockets",
        "*.SOCKET",
        "*SOCKET *SOCKET.* SOCKET.INFO *SOCKETOPTIONS GETSOCKET* ACCEPTCONNECTION SERVER.ADDR \
         PROTOCOLLOGGING",
    ),
    feature("SQL", "", "SQL* CLEARDIAGNOSTICS GETDIAGNOSTICS @HDBC @HENV @HSTMT @SQL* @SCHEMA"),
    feature("embedded Python", "", "PYCALL* PYIMPORT PYGETATTR PYSETATTR @PY*"),
    feature("calls to Java or .NET", "CALLJ CALLDOTNET", ""),
    feature(
        "the HTTP and SOAP library",
        "",
        "CREATEREQUEST CREATESECUREREQUEST SUBMITREQUEST SETREQUESTHEADER ADDREQUESTPARAMETER \
         GETRESPONSEHEADER *HTTPDEFAULT SOAP*",
    ),
    feature(
        "the XML and JSON libraries",
        "",
        "XDOM* XMAP* XML* PREPAREXML RELEASEXML *XMLDATA DBTOXML UDO* JPARSE JBUILD",
    ),
    feature(
        "the cryptography library",
        "*ENCRYPTIONKEY ACTIVATEKEY DEACTIVATEKEY",
        "CHECKSUM HMAC MD5 ENCRYPT DECRYPT SIGNATURE GENERATEKEY *SECURITYCONTEXT \
         *CERTIFICATE CREATECERTREQUEST *AUTHENTICATIONRULE SETAUTHENTICATIONDEPTH \
         SETCLIENTAUTHENTICATION SETPRIVATEKEY SETCIPHERSUITE SETRANDOMSEED",
    ),
    feature("message queues", "", "AMINITIALIZE AMTERMINATE AMSEND* AMRECEIVE* MQ*"),
    feature(
        "index cursors",
        "BSCAN ROOT KEY SELECTINDEX SETINDEX OPENINDEX READFWD* READBCK* READXFWD READXBCK \
         READPREV SELECTLEFT SELECTRIGHT SETLEFT SETRIGHT",
        "INDICES",
    ),
    feature(
        "key binding and terminal tables",
        "KEYEDIT KEYEXIT KEYTRAP INPUTFIELD TTYCTL TTYGET TTYSET TPRINT",
        "KEYCODE BINDKEY TERMINFO TPARM",
    ),
    feature("the sorting library", "SORTINIT SORTADD SORTCLEAR", "SORTNEXT SORTDATA"),
    feature(
        "host devices and file details",
        "OPENDEV NOBUF TIMEOUT STATUS GET GETX SEND",
        "DIR IOCTL OSPATH PUTENV",
    ),
    feature(
        "control of the system and of other users",
        "ASSIGN AUTHORIZATION PAUSE WAKE CONNECT DISCONNECT LOGMSG SET.TRIGGER",
        "",
    ),
    feature(
        "date-time and geographic types",
        "",
        "NOW TODATE TODATETIME TOTIME DATETIME* GCDISTANCE",
    ),
    feature("locks on whole files", "FILELOCK FILEUNLOCK", ""),
];

impl Feature {
    /// The feature that has a function, or with its `@` a variable, of this name.
    pub fn of_function(name: &str) -> Option<&'static Feature> {
        FEATURES.iter().find(|feature| is_among(name.as_bytes(), feature.functions))
    }

    pub(crate) fn of_statement(word: &[u8]) -> Option<&'static Feature> {
        FEATURES.iter().find(|feature| is_among(word, feature.statements))
    }

    /// The error for a use of it at `span`.
    pub fn error(&self, span: Span) -> Diagnostic {
        let message = format!("this needs a vendor's own feature: {}", self.name);
        Diagnostic::error(CODE, span, message)
            .with_hint("sma does not have it; only its first use in an item is shown")
    }
}

fn is_among(name: &[u8], patterns: &str) -> bool {
    let name = String::from_utf8_lossy(name).to_ascii_uppercase();
    patterns.split_whitespace().any(|pattern| {
        let core = pattern.trim_matches('*');
        match (pattern.starts_with('*'), pattern.ends_with('*')) {
            (true, true) => name.contains(core),
            (true, false) => name.ends_with(core),
            (false, true) => name.starts_with(core),
            (false, false) => name == core,
        }
    })
}

/// Keeps only the first error for each feature, and none about names that a feature declares.
pub fn keep_first_uses(diagnostics: &mut Vec<Diagnostic>) {
    for (feature, consequence) in [(C_CALLS, "unknown-function"), (SCOPES, "undefined-label")] {
        let message = feature.error(Span::default()).message;
        if diagnostics.iter().any(|it| it.message == message) {
            diagnostics.retain(|it| it.code != consequence);
        }
    }
    let mut seen = HashSet::new();
    diagnostics.retain(|it| it.code != CODE || seen.insert(it.message.clone()));
}
