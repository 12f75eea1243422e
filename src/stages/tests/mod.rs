mod hints;
mod tampering;

pub(super) use tampering::{name_of, tampered, tampered_verdict, was_harmed};
