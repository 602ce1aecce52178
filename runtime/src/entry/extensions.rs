//! The rows of the table of entry points that serve the vendors' statements and functions.

/// Makes the whole table from the given rows and these.
macro_rules! with_extensions {
    ($($rows:tt)*) => { entry_points! { $($rows)*
    } };
}
