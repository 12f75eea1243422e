//! The `mcflow` program. Its code is the library's `cli` module.

fn main() -> std::process::ExitCode {
    mcflow::run_program()
}
