//! Reads a module's language level off its compiled classes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use walkdir::WalkDir;

use crate::SourceSet;

const MAGIC: [u8; 4] = [0xCA, 0xFE, 0xBA, 0xBE];
const MAJOR_OF_RELEASE_ZERO: u16 = 44;
const MINOR_OF_PREVIEW: u16 = 0xFFFF;

pub struct Level {
    pub release: u32,
    pub preview: bool,
}

/// The level of the first source set that has a class.
pub fn level(source_sets: &[SourceSet]) -> Option<Level> {
    source_sets.iter().find_map(|set| level_in(&set.classes))
}

pub fn level_in(folder: &Path) -> Option<Level> {
    // These two hold classes for newer JDKs than the rest.
    let is_ordinary =
        |entry: &walkdir::DirEntry| !["META-INF", "module-info.class"].contains(&&*entry.file_name().to_string_lossy());
    let entries = WalkDir::new(folder).into_iter().filter_entry(is_ordinary).flatten();
    entries.filter(|entry| entry.path().extension().is_some_and(|it| it == "class")).find_map(|it| level_of(it.path()))
}

fn level_of(class_file: &Path) -> Option<Level> {
    let mut header = [0; 8];
    File::open(class_file).ok()?.read_exact(&mut header).ok()?;
    let (minor, major) = (u16::from_be_bytes([header[4], header[5]]), u16::from_be_bytes([header[6], header[7]]));
    let release = major.checked_sub(MAJOR_OF_RELEASE_ZERO)?.into();
    header.starts_with(&MAGIC).then_some(Level { release, preview: minor == MINOR_OF_PREVIEW })
}
