use std::path::PathBuf;

use super::database::DatabaseArgs;
use crate::{db::backup, format};

#[derive(clap::Args)]
pub struct BackupArgs {
    file: PathBuf,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl BackupArgs {
    pub async fn write(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let manifest = backup::write(&mut database.location.owner().await?, &self.file).await?;
        println!("Saved {} to {}.", format::count(manifest.rows, "row", "rows"), self.file.display());
        Ok(())
    }

    pub async fn restore(self) -> anyhow::Result<()> {
        // First, so that a bad file leaves no new data directory behind.
        let mut file = backup::Backup::open(&self.file)?;
        let database = self.database.share().await?;
        backup::restore(&mut database.location.owner().await?, &mut file).await?;
        let made_at = file.manifest.made_at.format("%Y-%m-%d %H:%M UTC");
        println!("Restored {}, as of {made_at}.", format::count(file.manifest.rows, "row", "rows"));
        Ok(())
    }
}
