//! Where the output goes: to a stream as it is made, or to a file all at once.

use crate::cli::failure::{Failure, Result};
use crate::cli::{input, signals};
use crate::formats::text::printer::Printer;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Output {
    name: String,
    target: Target,
}

enum Target {
    Standard,
    /// A device, a pipe or an open descriptor, which must not be replaced.
    Stream(PathBuf),
    /// A regular file that may not exist yet, behind any symbolic links.
    File(PathBuf),
}

impl Output {
    /// Fails now, and not after a long solve, if the file cannot be written.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| !input::is_standard(path)) else {
            return Ok(Output {
                name: "standard output".into(),
                target: Target::Standard,
            });
        };
        let name = path.display().to_string();
        match Target::of(path) {
            Ok(target) => Ok(Output { name, target }),
            Err(error) => Err(Failure::at(&name, error)),
        }
    }

    pub(crate) fn write(self, print: impl FnOnce(&mut Printer) -> io::Result<()>) -> Result {
        let written = match &self.target {
            Target::Standard => system::standard_output().and_then(|file| stream(file, print)),
            Target::Stream(path) => File::options()
                .append(true)
                .open(path)
                .and_then(|file| stream(file, print)),
            Target::File(path) => Draft::beside(path).and_then(|mut draft| {
                Printer::run(&mut draft.file, print)?;
                signals::finish();
                fs::rename(&draft.path, path)
            }),
        };
        written.map_err(|error| Failure::of_output(&self.name, error))
    }
}

fn stream(
    mut file: impl Write,
    print: impl FnOnce(&mut Printer) -> io::Result<()>,
) -> io::Result<()> {
    signals::begin_streaming();
    Printer::run(&mut file, print)?;
    signals::finish();
    Ok(())
}

impl Target {
    fn of(path: &Path) -> io::Result<Target> {
        if system::is_device(path) {
            return Ok(Target::Stream(path.into()));
        }
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(metadata) if system::is_standard_output(&metadata)? => {
                return Ok(Target::Standard);
            }
            Ok(metadata) if !metadata.is_file() => return Ok(Target::Stream(path.into())),
            // Renaming would get past the file's own protection.
            Ok(_) => drop(File::options().append(true).open(path)?),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        // The links form no loop, or the system would have refused the path above.
        let mut path = std::path::absolute(path)?;
        loop {
            let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
            if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
                return Ok(Target::Stream(path));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) => return Draft::beside(&path).map(|_| Target::File(path)),
            }
        }
    }
}

/// A new file that is removed again unless it has been renamed.
struct Draft {
    path: PathBuf,
    file: File,
}

impl Draft {
    fn beside(target: &Path) -> io::Result<Draft> {
        let mut attempt = 0u32;
        let draft = loop {
            let path = target.with_file_name(format!(".mcflow-{}-{attempt}", std::process::id()));
            match signals::create_temporary(&path) {
                Ok(file) => break Draft { path, file },
                Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
                Err(error) => return Err(error),
            }
        };
        if let Ok(old) = fs::metadata(target) {
            // Some file systems have no owners or modes, and only root may give a file away.
            let _ = system::copy_owner(&old, &draft.file);
            let _ = draft.file.set_permissions(old.permissions());
        }
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, fchown};

    /// Standard output without the line buffering of `io::stdout`.
    pub(super) fn standard_output() -> io::Result<File> {
        Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
    }

    pub(super) fn is_standard_output(file: &Metadata) -> io::Result<bool> {
        let output = standard_output()?.metadata()?;
        Ok((file.dev(), file.ino()) == (output.dev(), output.ino()))
    }

    /// A device shows in its metadata, and never in its name.
    pub(super) fn is_device(_: &std::path::Path) -> bool {
        false
    }

    pub(super) fn copy_owner(old: &Metadata, new: &File) -> io::Result<()> {
        fchown(new, Some(old.uid()), Some(old.gid()))
    }
}

#[cfg(windows)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::{self, Path};

    /// `io::stdout` converts the text for a console.
    pub(super) fn standard_output() -> io::Result<io::Stdout> {
        Ok(io::stdout())
    }

    pub(super) fn is_standard_output(_: &Metadata) -> io::Result<bool> {
        Ok(false)
    }

    /// Names such as NUL and CON, and named pipes.
    pub(super) fn is_device(path: &Path) -> bool {
        path::absolute(path).is_ok_and(|path| path.to_string_lossy().starts_with(r"\\.\"))
    }

    /// A new file takes its owner and its access list from the user and the folder.
    pub(super) fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
        Ok(())
    }
}
