//! Reads files within the size limit, and writes them whole or not at all.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::Problem;
use super::run::SIZE_LIMIT;

use crate::syntax::nearest;

/// Reads to the end, unless that is past the limit on the size of a file.
pub fn read_all(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len()).map_err(io::Error::other)?;
    Ok(bytes)
}

/// Fails, with the reason, if a file of so many bytes is past the limit.
pub(super) fn check_size(bytes: usize) -> Result<(), String> {
    if bytes > SIZE_LIMIT {
        return Err(format!("it is larger than {} MB", SIZE_LIMIT >> 20));
    }
    Ok(())
}

/// What went wrong, without the number that the system gives it.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map(|(words, _)| words.to_lowercase()).unwrap_or(text)
}

/// The one path of a file that may have several.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// The error for a file that cannot be read, with the one that may be meant.
pub(super) fn unreadable(path: &Path, error: &io::Error) -> Problem {
    let problem = Problem::new(format!("cannot read {}: {}", path.display(), describe(error)));
    let entries = folder_of(path).read_dir().into_iter().flatten().flatten().take(10_000);
    let mut siblings: Vec<String> =
        entries.filter_map(|e| e.file_name().into_string().ok()).collect();
    siblings.sort();
    let typed = path.file_name().unwrap_or_default().to_string_lossy();
    match nearest(&typed, siblings.iter().map(String::as_str)) {
        Some(meant) if error.kind() == io::ErrorKind::NotFound => {
            problem.with_help(format!("did you mean {}?", path.with_file_name(meant).display()))
        }
        _ => problem,
    }
}

/// Writes a file so that it has either its old content or all of the new.
pub fn write_atomically(path: &Path, content: &str) -> Result<(), String> {
    let write = || {
        let target = identity(path);
        let old = target.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::write(path, content);
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let draft = folder_of(&target).join(format!(".finent-{}.tmp", std::process::id()));
        let mut file = std::fs::File::create_new(&draft)?;
        let written = old
            .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
            .and_then(|()| file.write_all(content.as_bytes()))
            .and_then(|()| file.sync_all())
            .and_then(|()| std::fs::rename(&draft, &target));
        written.inspect_err(|_| _ = std::fs::remove_file(&draft))
    };
    write().map_err(|error| format!("cannot write {}: {}", path.display(), describe(&error)))
}

/// Copies the file to a new one beside it.
pub(super) fn back_up(path: &Path) -> io::Result<PathBuf> {
    let ending = |number| if number == 1 { ".bak".to_owned() } else { format!(".{number}.bak") };
    let mut copies = (1..u32::MAX).map(|number| {
        let mut name = path.as_os_str().to_owned();
        name.push(ending(number));
        PathBuf::from(name)
    });
    let copy = copies.find(|copy| copy.symlink_metadata().is_err());
    let copy = copy.ok_or(io::ErrorKind::AlreadyExists)?;
    std::fs::copy(path, &copy).inspect_err(|_| _ = std::fs::remove_file(&copy))?;
    Ok(copy)
}

/// The path, or else the one that exists with its accents composed or apart, as macOS has them.
pub(super) fn as_stored(path: &Path) -> PathBuf {
    if path.exists() || path.as_os_str().is_ascii() {
        return path.to_owned();
    }
    let forms = |text: &str| [text.nfc().collect::<String>(), text.nfd().collect()];
    let mut stored = PathBuf::new();
    for part in path.iter() {
        let others = part.to_str().filter(|text| !text.is_ascii()).into_iter().flat_map(forms);
        let mut all = [stored.join(part)].into_iter().chain(others.map(|it| stored.join(it)));
        stored = all.find(|path| path.exists()).unwrap_or_else(|| stored.join(part));
    }
    stored
}
