//! MPS, the file format of linear programs.

#[cfg(feature = "cli")]
pub(crate) mod answer;
#[cfg(feature = "cli")]
pub(crate) mod network;
#[cfg(feature = "cli")]
mod read;
mod write;

pub(crate) use write::write;
