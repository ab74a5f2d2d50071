//! Commands that work as the tables' owner. Their changes are audited with no user.

use anyhow::{Context, ensure};

use super::database::DatabaseArgs;
use crate::demo;

#[derive(clap::Args)]
pub struct Migrate {
    #[command(flatten)]
    database: DatabaseArgs,
}

impl Migrate {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share().await?;
        database.location.owner().await?.migrate().await?;
        println!("The database is up to date.");
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Change {
    Grant,
    Revoke,
}

#[derive(clap::Args)]
pub struct SuperAdmin {
    change: Change,
    email: String,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl SuperAdmin {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let email = self.email.trim().to_lowercase();
        let is_granted = self.change == Change::Grant;
        let changed =
            sqlx::query!("select set_super_admin(id, $2) from users where email = $1", email, is_granted)
                .fetch_optional(database.location.owner().await?.connection())
                .await?;
        ensure!(changed.is_some(), "there is no user with the address {email}");
        println!("{email} is {} a super admin.", if is_granted { "now" } else { "no longer" });
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct ResetFactors {
    email: String,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl ResetFactors {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let email = self.email.trim().to_lowercase();
        let reset = sqlx::query_scalar!(
            r#"select reset_factors(id) as "had_any!" from users where email = $1"#,
            email
        );
        let had_any = reset.fetch_optional(database.location.owner().await?.connection()).await?;
        if had_any.with_context(|| format!("there is no user with the address {email}"))? {
            println!("The second factors of {email} are gone, and they are signed out everywhere.");
        } else {
            println!("{email} has no second factor.");
        }
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct Sample {
    /// How many people the firm should have in all
    #[arg(long, env = "VANTAGE_PEOPLE", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(i32).range(1..=100_000))]
    people: i32,
    /// How many entries it should have in all. More reach further back, already transferred
    #[arg(long, env = "VANTAGE_ENTRIES", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(i32).range(0..=100_000_000))]
    entries: i32,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl Sample {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let (people, entries) =
            demo::grow(&mut database.location.owner().await?, self.people, self.entries).await?;
        println!("The demo has {people} people and {entries} entries.");
        Ok(())
    }
}
