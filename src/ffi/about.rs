//! What the library says of itself.

use super::status::guard;
use crate::base::options::Options;
use std::ffi::c_char;
use std::sync::OnceLock;

/// The version of the library that is running, as "major.minor.patch". MCFLOW_VERSION is that of
/// the header. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn mcflow_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The table of options, as static text with one line for each. Tabs separate a line's fields:
/// the name; the values (words joined by '|', or a type and a range); the default; the algorithm
/// that must be named with it, or "any"; and what it does.
#[unsafe(no_mangle)]
pub extern "C" fn mcflow_options() -> *const c_char {
    static TABLE: OnceLock<String> = OnceLock::new();
    let mut text = c"".as_ptr();
    guard(|| {
        text = TABLE.get_or_init(option_table).as_ptr().cast();
        Ok(0)
    });
    text
}

fn option_table() -> String {
    let lines = Options::table().iter().map(|option| {
        format!(
            "{}\t{}\t{}\t{}\t{}\n",
            option.name(),
            option.values(),
            option.default_value(),
            option.algorithm().unwrap_or("any"),
            option.help()
        )
    });
    lines.chain(["\0".into()]).collect()
}
