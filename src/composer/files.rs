//! Looking at files with no effect that PHP code could see, such as on the stat cache.

use std::{
    ffi::OsStr,
    fs,
    os::unix::{
        ffi::{OsStrExt, OsStringExt},
        fs::MetadataExt,
    },
};

use crate::engine::{execution::stream, values::string};

const PHAR: &[u8] = b"phar://";

/// What changes whenever a file does.
#[derive(Clone, Copy, PartialEq)]
pub struct Status {
    pub size: u64,
    /// Seconds and nanoseconds.
    pub modified: (i64, i64),
    pub changed: (i64, i64),
    inode: u64,
}

/// For a file in an archive, that of the archive.
pub fn status(path: &[u8]) -> Option<Status> {
    let found = |path| fs::metadata(OsStr::from_bytes(path)).ok();
    let data = match path.strip_prefix(PHAR) {
        Some(path) => string::positions(b'/', path).filter_map(|end| found(&path[..end])).find(fs::Metadata::is_file),
        None => found(path),
    }?;
    let (modified, changed) = ((data.mtime(), data.mtime_nsec()), (data.ctime(), data.ctime_nsec()));
    Some(Status { size: data.size(), modified, changed, inode: data.ino() })
}

pub fn is_packed(path: &[u8]) -> bool {
    path.starts_with(PHAR)
}

/// Whether it means the same wherever the working directory is.
pub fn is_fixed(path: &[u8]) -> bool {
    path.starts_with(b"/") || is_packed(path)
}

pub fn read(path: &[u8]) -> Option<Vec<u8>> {
    if is_packed(path) { stream::read(path) } else { fs::read(OsStr::from_bytes(path)).ok() }
}

/// The sorted names in a folder, a line each.
pub fn list(path: &[u8]) -> Option<Vec<u8>> {
    let names = fs::read_dir(OsStr::from_bytes(path)).ok()?.map(|entry| Some(entry.ok()?.file_name().into_vec()));
    let mut names: Vec<_> = names.collect::<Option<_>>()?;
    names.sort_unstable();
    Some(names.iter().flat_map(|name| [name, &b"\n"[..]]).collect::<Vec<_>>().concat())
}

/// `relative` from the folder of `file`, which is empty for that file itself.
pub fn beside(file: &[u8], relative: &[u8]) -> Vec<u8> {
    let folder = &file[..file.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1)];
    if relative.is_empty() { file.to_vec() } else { [folder, relative].concat() }
}

/// With a slash at its end. A path in an archive loses only its `.` and `..`.
pub fn real_folder(path: &[u8]) -> Option<Vec<u8>> {
    let Some(inner) = path.strip_prefix(PHAR) else {
        return Some(fs::canonicalize(OsStr::from_bytes(path)).ok()?.join("").into_os_string().into_vec());
    };
    let mut parts = Vec::new();
    for part in inner.split(|&byte| byte == b'/').filter(|part| !matches!(*part, b"" | b".")) {
        if part == b".." {
            parts.pop();
        } else {
            parts.push([b"/", part].concat());
        }
    }
    Some([PHAR, &parts.concat(), b"/"].concat())
}
