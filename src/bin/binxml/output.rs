//! Opens an output. A file is replaced only when all of it has been written.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::report::Failure;

enum Target {
    /// Standard output, a device or a pipe, which cannot be replaced.
    Stream(Box<dyn Write>),
    Replacing {
        draft: NamedTempFile,
        path: PathBuf,
        exists: bool,
    },
}

pub struct Output {
    /// For messages.
    pub name: String,
    /// A write has failed, so an I/O error is about the output and not the input.
    pub has_failed: bool,
    target: Target,
}

impl Output {
    /// `None` and `-` are standard output.
    pub fn create(path: Option<&Path>, is_binary: bool) -> Result<Self, Failure> {
        let (name, target) = match path.filter(|path| *path != Path::new("-")) {
            Some(path) => (path.display().to_string(), open(path).map_err(|error| Failure::of(path.display(), error))?),
            None if is_binary && io::stdout().is_terminal() => {
                return Err(Failure::Usage(
                    "binary output would garble the terminal: give -o FILE, --hex or --base64".into(),
                ));
            }
            None => ("standard output".into(), Target::Stream(standard_output())),
        };
        Ok(Self { name, has_failed: false, target })
    }

    /// Keeps what has been written. Dropping an output instead leaves any old file as it was.
    pub fn commit(mut self) -> Result<(), Failure> {
        let outcome = self.flush().and_then(|()| match self.target {
            Target::Replacing { draft, path, exists } => {
                // Otherwise a crash just after the rename could leave neither the old content nor the new.
                if exists {
                    draft.as_file().sync_data()?;
                }
                draft.persist(path).map(drop).map_err(|failure| failure.error)
            }
            _ => Ok(()),
        });
        outcome.map_err(|error| Failure::of(self.name, error))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.target {
            Target::Stream(out) => out,
            Target::Replacing { draft, .. } => draft.as_file_mut(),
        }
    }
}

/// `Stdout` would search each block for a line end, and write it in two parts.
fn standard_output() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout().lock())
}

/// After `>> INPUT`, what is written would be read again, and the input would be spoiled.
#[cfg(unix)]
pub fn refuse_to_append_to(input: Option<&Path>) -> Result<(), Failure> {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    let behind = |stream: BorrowedFd<'_>| File::from(stream.try_clone_to_owned()?).metadata();
    let identity =
        |file: io::Result<fs::Metadata>| file.ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()));
    let Some(output) = identity(behind(io::stdout().as_fd())) else { return Ok(()) };
    let input = input.filter(|path| *path != Path::new("-")).map_or_else(|| behind(io::stdin().as_fd()), fs::metadata);
    if identity(input) == Some(output) {
        return Err(Failure::Usage("standard output is the input file: give -o to replace it".into()));
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn refuse_to_append_to(_: Option<&Path>) -> Result<(), Failure> {
    Ok(())
}

fn open(path: &Path) -> io::Result<Target> {
    let existing = fs::metadata(path).ok();
    if let Some(metadata) = &existing {
        // This also refuses a directory, and a file that may not be written.
        let file = OpenOptions::new().write(true).open(path)?;
        if !metadata.is_file() {
            return Ok(Target::Stream(Box::new(file)));
        }
    }
    // Through a symbolic link, it is the file that is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |draft: &Path| OpenOptions::new().write(true).create_new(true).open(draft);
    let draft = tempfile::Builder::new().prefix(".binxml-").make_in(folder, create)?;
    if let Some(metadata) = &existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    let draft_path = draft.path().to_owned();
    // Without the handler an interrupt only leaves the draft behind, so its failure is no reason to stop.
    let _ = ctrlc::set_handler(move || {
        let _ = fs::remove_file(&draft_path);
        std::process::exit(130);
    });
    Ok(Target::Replacing { draft, path, exists: existing.is_some() })
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes).inspect_err(|error| self.has_failed = error.kind() != io::ErrorKind::Interrupted)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}
