use std::{fs::File, io::Seek};

use futures_util::TryStreamExt;
use tokio::io::{AsyncReadExt, AsyncSeekExt, AsyncWriteExt};
use uuid::Uuid;

use crate::{
    access::Acting,
    error::Result,
    limits::{ConcurrencyLimit, Permit},
};

const PART_BYTES: u64 = 1024 * 1024;

/// Waits for a permit to move a file to or from the database. Acquire it before a connection, so that large
/// files leave most of the pool to pages.
pub async fn turn() -> Result<Permit> {
    static LIMIT: ConcurrencyLimit = ConcurrencyLimit::new(4);
    LIMIT.acquire().await
}

/// The statements for a table that stores files in pieces. In both, `$1` is the row that the file belongs to.
pub struct Parts {
    /// Adds piece number `$2`, counted from 0, with the bytes `$3`.
    pub insert: &'static str,
    /// Selects the bytes of each piece, in order.
    pub select: &'static str,
}

impl Parts {
    pub async fn save(&self, tx: &mut Acting, row: Uuid, file: &File) -> Result<()> {
        let mut file = file.try_clone()?;
        file.rewind()?;
        let mut file = tokio::fs::File::from_std(file);
        let mut part = Vec::new();
        for number in 0_i32.. {
            part.clear();
            if (&mut file).take(PART_BYTES).read_to_end(&mut part).await? == 0 {
                break;
            }
            sqlx::query(self.insert).bind(row).bind(number).bind(&part).execute(tx.conn()).await?;
        }
        Ok(())
    }

    /// A temporary copy, which has no name on disk.
    pub async fn load(&self, tx: &mut Acting, row: Uuid) -> Result<File> {
        let mut file = tokio::fs::File::from_std(tempfile::tempfile()?);
        let mut parts = sqlx::query_scalar::<_, Vec<u8>>(self.select).bind(row).fetch(tx.conn());
        while let Some(part) = parts.try_next().await? {
            file.write_all(&part).await?;
        }
        file.flush().await?;
        file.rewind().await?;
        Ok(file.into_std().await)
    }
}
