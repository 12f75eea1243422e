//! The console's control events, whose handler runs on a thread of its own.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

const CTRL_C_EVENT: u32 = 0;

static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
}

pub(crate) fn install() {
    SetConsoleCtrlHandler(handle, 1);
}

/// Creates a file that Ctrl-C removes. Its name must be this process's own.
pub(crate) fn create_temporary(path: &Path) -> io::Result<File> {
    if let Ok(mut temporary) = TEMPORARY.lock() {
        *temporary = Some(path.into());
    }
    File::create_new(path)
}

pub(super) fn remove_temporary() {
    if let Ok(Some(path)) = TEMPORARY.lock().as_deref() {
        let _ = fs::remove_file(path);
    }
}

/// Says whether the event is dealt with. If not, the system ends the process.
extern "system" fn handle(event: u32) -> i32 {
    match event {
        CTRL_C_EVENT => super::interrupt(),
        _ => super::clean_up(),
    }
    (event == CTRL_C_EVENT).into()
}
