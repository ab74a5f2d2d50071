//! Who has a data directory. The system releases the lock however its holder ends.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::Path,
    time::Duration,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Server,
    /// A command that stops PostgreSQL again when it is done, so nobody else may count on it.
    Command,
}

/// Waits for a command to finish. `None` if a server has the directory.
pub(super) async fn take(data_dir: &Path, holder: Holder) -> io::Result<Option<File>> {
    let path = data_dir.join("lock");
    let mut file = File::options().create(true).truncate(false).write(true).open(&path)?;
    for attempt in 0_u64.. {
        match file.try_lock() {
            Ok(()) => break,
            Err(TryLockError::Error(error)) => return Err(error),
            // On the first attempt, the word may still be a dead holder's.
            Err(TryLockError::WouldBlock) if attempt > 0 && fs::read(&path)? == b"server" => return Ok(None),
            Err(TryLockError::WouldBlock) if attempt == 100 => {
                eprintln!("Waiting for another command to finish with {}", data_dir.display());
            }
            Err(TryLockError::WouldBlock) => tokio::time::sleep(Duration::from_millis(20)).await,
        }
    }
    file.set_len(0)?;
    file.write_all(if holder == Holder::Server { b"server" } else { b"command" })?;
    Ok(Some(file))
}
