//! `vantage audit verify`.

use anyhow::ensure;

use super::database::DatabaseArgs;
use crate::admin::oversight::seals::{self, Seal};

#[derive(clap::Subcommand)]
pub enum Audit {
    /// Check that no sealed record was changed, removed or slipped in, and print the latest seal
    Verify {
        /// An earlier seal that the log must still lead to
        #[arg(long, env = "VANTAGE_SEAL")]
        seal: Option<String>,
        #[command(flatten)]
        database: DatabaseArgs,
    },
}

impl Audit {
    pub async fn run(self) -> anyhow::Result<()> {
        let Self::Verify { seal, database } = self;
        let kept = seal.as_deref().map(str::parse::<Seal>).transpose().map_err(anyhow::Error::msg)?;
        let database = database.share_existing().await?;
        let (verdict, latest) = seals::verify(&mut database.location.owner().await?, kept.as_ref()).await?;
        ensure!(verdict.is_whole(), "{verdict}");
        println!(
            "{verdict}{}",
            if kept.is_some() { " The log also leads to the seal that you gave." } else { "" }
        );
        match latest {
            Some(latest) => println!("Latest seal: {latest}"),
            None => println!("The log is empty."),
        }
        Ok(())
    }
}
