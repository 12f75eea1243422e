//! Bytes, lines and numbers, in and out. Every format uses these.

pub(crate) mod decode;
pub(crate) mod lines;
pub(crate) mod number;
pub(crate) mod printer;
pub(crate) mod texts;
