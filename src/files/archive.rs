//! The zip around a workbook or a Word document, with bounds on its directory and on what it inflates to.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use zip::ZipArchive;
use zip::result::ZipError;

use super::xml::Xml;

const MAX_DIRECTORY_BYTES: u64 = 2 << 20;
const MAX_UNPACKED_BYTES: u64 = 1 << 30;
pub(super) const UNPACKS_TOO_FAR: ArchiveError =
    ArchiveError::TooLarge { limit: "1 GB when unpacked, or 200 times its own size" };

/// How much a packed file may turn into, so that a small one can't cost what a large one does. Real
/// workbooks unpack to some tens of times their size.
pub(super) fn in_proportion_to(packed_bytes: u64) -> u64 {
    const FOR_ANY_FILE: u64 = 16 << 20;
    FOR_ANY_FILE + packed_bytes.saturating_mul(200)
}

#[derive(Debug)]
pub enum ArchiveError {
    Broken,
    Encrypted,
    TooLarge { limit: &'static str },
    Io(io::Error),
}

impl From<io::Error> for ArchiveError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// How many more bytes may be read.
pub type Allowance = Rc<Cell<u64>>;

/// Fails once its allowance is used up, where `Take` would pass for the end of the file.
pub struct Metered<R>(pub R, pub Allowance);

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.get() == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let count = self.0.read(buffer)?;
        self.1.set(self.1.get().saturating_sub(count as u64));
        Ok(count)
    }
}

impl<R: Seek> Seek for Metered<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

pub struct Archive<R> {
    zip: ZipArchive<Metered<R>>,
    unpacked: Allowance,
    packed_bytes: u64,
}

impl<R: Read + Seek> Archive<R> {
    pub fn open(source: R) -> Result<Self, ArchiveError> {
        let directory = Rc::new(Cell::new(MAX_DIRECTORY_BYTES));
        let mut source = Metered(source, directory.clone());
        // A cut-off file has no directory, and the search for one would run into the allowance.
        let length = source.seek(SeekFrom::End(0))?;
        source.seek(SeekFrom::Start(length.saturating_sub(66_000)))?;
        let mut tail = Vec::new();
        source.read_to_end(&mut tail)?;
        if !tail.windows(4).any(|mark| mark == b"PK\x05\x06") {
            return Err(ArchiveError::Broken);
        }
        let zip = ZipArchive::new(source).map_err(|_| match directory.get() {
            0 => ArchiveError::TooLarge { limit: "2 MB for its list of parts" },
            _ => ArchiveError::Broken,
        })?;
        directory.set(u64::MAX);
        let unpacked = Rc::new(Cell::new(MAX_UNPACKED_BYTES.min(in_proportion_to(length))));
        Ok(Self { zip, unpacked, packed_bytes: length })
    }

    pub fn packed_bytes(&self) -> u64 {
        self.packed_bytes
    }

    pub fn has(&self, name: &str) -> bool {
        self.zip.index_for_name(name).is_some()
    }

    pub fn xml(&mut self, name: &str) -> Result<Xml<'_>, ArchiveError> {
        let part = self.zip.by_name(name).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => ArchiveError::Encrypted,
            _ => ArchiveError::Broken,
        })?;
        // The declared size only makes the refusal quick. The meter counts what really comes out.
        if part.size() > self.unpacked.get() {
            return Err(UNPACKS_TOO_FAR);
        }
        Ok(Xml::new(part, self.unpacked.clone()))
    }
}
