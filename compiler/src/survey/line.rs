//! Judges what one line looks like. It does not parse, so a faulty statement still counts as one.

/// What a line is evidence of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// Blank, or only a label.
    Nothing,
    Comment,
    /// SUBROUTINE, FUNCTION or PROGRAM.
    Header,
    /// A statement that few other languages could have.
    Basic,
    /// A statement that many could.
    Statement,
    /// It would be a statement but for one letter.
    Misspelt,
    Foreign,
    Sentence,
    Unknown,
}

const HEADERS: &str = "SUBROUTINE SUB FUNCTION PROGRAM";
/// The words that start statements in other languages too.
const COMMON_WORDS: &str = "BEGIN BREAK CASE CONTINUE DO ELSE END EXIT FOR IF LOOP NEXT PRINT \
    REPEAT RETURN SELECT THEN UNTIL WHILE DELETE DATA ECHO INS DEL NULL ON GO PAGE";
const PICK_WORDS: &str = "ABORT CALL CHAIN CLEAR CLEARFILE CLOSE CLOSESEQ COM COMMON CONVERT CRT \
    DEFFUN DIM DIMENSION DISPLAY ENTER EQU EQUATE EXECUTE FOOTING GOSUB GOTO HEADING INCLUDE INPUT \
    LOCATE LOCK MAT MATBUILD MATPARSE MATREAD MATREADU MATWRITE OPEN OPENSEQ PERFORM PRECISION \
    PRINTER PROCREAD PROCWRITE PROMPT READ READNEXT READSEQ READT READU READV READVU RELEASE \
    REMOVE SLEEP STOP UNLOCK WRITE WRITESEQ WRITET WRITEU WRITEV";
/// Words within a statement, which a sentence does not lean on in the same way.
const CONNECTIVES: &str =
    "AND BY ELSE EQ FROM GE GT IN LE LT MATCHES NE ON OR SETTING STEP THEN TO";
/// Words that few sentences are without.
const ENGLISH: &str = "THE THIS THESE THAT YOU YOUR OF IS ARE WILL";
const FOREIGN_STARTS: [&str; 12] =
    ["//", "/*", "#", "<", "}", "{", "[", "```", "import ", "def ", "using ", "from "];

/// So many words in a row, with nothing between them, are no statement.
const WORDS_OF_A_SENTENCE: usize = 3;

fn is_among(words: &str, word: &[u8]) -> bool {
    words.as_bytes().split(|&byte| byte == b' ').any(|known| known.eq_ignore_ascii_case(word))
}

fn is_lower(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_lowercase)
}

/// The name that `text` starts with, and what follows it.
fn name_and_rest(text: &[u8]) -> (&[u8], &[u8]) {
    let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"._$%".contains(byte);
    text.split_at(text.iter().take_while(is_in_name).count())
}

fn without_label(line: &[u8]) -> &[u8] {
    let digits = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match name_and_rest(line) {
        ([_, ..], [b':', rest @ ..]) if !rest.starts_with(b"=") => rest.trim_ascii_start(),
        _ => line[digits..].trim_ascii_start(),
    }
}

/// Whether `rest`, which follows a name, gives that name or a part of it a value.
pub fn assigns(rest: &[u8]) -> bool {
    let rest = rest.trim_ascii_start();
    match rest {
        [b'=', b'=', ..] => false,
        [b'=', ..] | [b'+' | b'-' | b':' | b'*' | b'/', b'=', ..] => true,
        [b'(' | b'<' | b'[', ..] => rest
            .split(|&byte| byte == b'=')
            .next()
            .filter(|target| target.len() < rest.len())
            .is_some_and(|it| {
                matches!(it.trim_ascii_end(), [.., b')' | b'>' | b']' | b':' | b'+'])
            }),
        _ => false,
    }
}

/// Whether it reads as words before any string or comment in it starts.
fn is_sentence(line: &[u8]) -> bool {
    let code = line.split(|byte| b"\"'\\;".contains(byte)).next().unwrap_or_default();
    let mut run = 0;
    code.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).any(|word| {
        let word = word.strip_suffix(b",").or(word.strip_suffix(b".")).unwrap_or(word);
        let is_keyword =
            || [CONNECTIVES, COMMON_WORDS, PICK_WORDS].iter().any(|it| is_among(it, word));
        run = if word.iter().all(u8::is_ascii_alphabetic) && !is_keyword() { run + 1 } else { 0 };
        run >= WORDS_OF_A_SENTENCE || run > 1 && is_among(ENGLISH, word) || word == b"THE"
    })
}

/// Whether it is many statements that have lost their line ends.
fn is_run_together(line: &[u8]) -> bool {
    const LONG_LINE: usize = 200;
    const MANY_KEYWORDS: usize = 6;
    let start = &line[..line.len().min(10 * LONG_LINE)];
    let is_keyword = |word: &&[u8]| {
        !is_lower(word) && (is_among(COMMON_WORDS, word) || is_among(PICK_WORDS, word))
    };
    line.len() > LONG_LINE
        && start.contains(&b'=')
        && !line.starts_with(b"<")
        && start.split(u8::is_ascii_whitespace).filter(is_keyword).count() >= MANY_KEYWORDS
}

/// Whether `word` is one slip away from a word that starts a statement.
fn is_misspelt(word: &[u8]) -> bool {
    let word = String::from_utf8_lossy(word).to_ascii_uppercase();
    let known = [HEADERS, COMMON_WORDS, PICK_WORDS].into_iter().flat_map(|it| it.split(' '));
    known
        .filter(|known| known.len() > 3 && known.len().abs_diff(word.len()) <= 1)
        .any(|known| strsim::osa_distance(known, &word) == 1)
}

fn is_header(rest: &[u8]) -> bool {
    let (name, rest) = name_and_rest(rest.trim_ascii_start());
    let is_foreign = rest.ends_with(b"{") || rest.windows(4).any(|it| it == b" As ");
    !name.is_empty() && !is_foreign && matches!(rest.trim_ascii(), [] | [b'(' | b';', ..])
}

/// For a line that starts with a keyword.
fn look_of_statement(word: &[u8], rest: &[u8], is_pick: bool) -> Look {
    if !is_lower(word) {
        return Look::Basic;
    } else if word[0].is_ascii_lowercase() {
        return if is_pick && !rest.starts_with(b"(") { Look::Basic } else { Look::Statement };
    }
    // A sentence starts with a capital, and goes on without any.
    let (next, after) = name_and_rest(rest.trim_ascii_start());
    let goes_on = next.first().is_some_and(u8::is_ascii_lowercase) && !after.contains(&b'=');
    if goes_on { Look::Unknown } else { Look::Statement }
}

pub fn look(line: &[u8]) -> Look {
    let whole = line.trim_ascii();
    let line = without_label(whole);
    let (word, rest) = name_and_rest(line);
    let has_signs = || rest.iter().any(|byte| b"\"'=@(<".contains(byte));
    match line {
        [] => return Look::Nothing,
        [b'*' | b'!', ..] | [b';' | b'$', b'*', ..] => return Look::Comment,
        [b'$', ..] if word.len() > 2 && rest.first().is_some_and(u8::is_ascii_whitespace) => {
            return if assigns(rest) { Look::Foreign } else { Look::Basic };
        }
        _ if line.starts_with(b"#INCLUDE ") => return Look::Basic,
        _ if word == b"REM" => return Look::Comment,
        _ if is_run_together(line) => return Look::Basic,
        [.., b'{' | b'}'] | [.., b')', b';'] => return Look::Foreign,
        [.., b';'] if is_lower(word) => return Look::Foreign,
        _ if FOREIGN_STARTS.iter().any(|start| line.starts_with(start.as_bytes())) => {
            return Look::Foreign;
        }
        _ => {}
    }
    if !word.first().is_some_and(u8::is_ascii_alphabetic) {
        return if is_sentence(line) { Look::Sentence } else { Look::Unknown };
    }
    let (is_pick, is_lower) = (is_among(PICK_WORDS, word), is_lower(word));
    let is_keyword = is_pick || is_among(COMMON_WORDS, word);
    if assigns(rest) {
        // A setting or a shell variable has no blank before its sign, and often no quotes.
        if is_lower || rest.starts_with(b"=") { Look::Statement } else { Look::Basic }
    } else if is_among(HEADERS, word) && is_header(rest) {
        Look::Header
    } else if is_sentence(line) && !(is_keyword && !is_lower && has_signs()) {
        Look::Sentence
    } else if is_keyword {
        look_of_statement(word, rest, is_pick)
    } else if has_signs() && is_misspelt(word) {
        Look::Misspelt
    } else {
        Look::Unknown
    }
}
