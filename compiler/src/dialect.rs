//! Hands the parser what it needs from the table of differences between flavors.

use sma_runtime::flavor::Differences;
use sma_syntax::Dialect;

/// The differences in force, which a source's own directives change as it is read.
#[derive(Clone)]
pub struct InForce(pub Differences);

impl Dialect for InForce {
    fn choose(&mut self, word: &str) -> bool {
        self.0.choose(word)
    }

    fn defines(&self, name: &str) -> bool {
        self.0.defined_names.contains(&name)
    }

    fn doubled_sign_steps(&self) -> bool {
        self.0.doubled_sign_steps
    }

    fn folds_case(&self) -> bool {
        self.0.folds_case
    }

    fn locate_starts_at_last_index(&self) -> bool {
        self.0.locate_starts_at_last_index
    }
}
