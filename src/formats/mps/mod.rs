//! MPS, the file format of linear programs.

mod write;

pub(crate) use write::write;
