mod hints;
mod tampering;

pub(super) use tampering::tampered;
