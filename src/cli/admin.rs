//! Commands that work as the tables' owner. Their changes are audited with no user.

use anyhow::{Context, ensure};

use super::database::DatabaseArgs;
use crate::{demo, mail::Purpose};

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
pub struct ResetPassword {
    email: String,
    /// What the link starts with
    #[arg(long, env = "VANTAGE_PUBLIC_URL", value_name = "URL", default_value = "")]
    public_url: String,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl ResetPassword {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let email = self.email.trim().to_lowercase();
        let issue = sqlx::query_scalar!(
            r#"select issue_reset_link(id) as "token!" from users where email = $1 and may_sign_in(id)"#,
            email
        );
        let token = issue.fetch_optional(database.location.owner().await?.connection()).await?;
        let token = token.with_context(|| format!("nobody who can sign in has the address {email}"))?;
        println!("This link sets the password of {email}. It works once, for 24 hours:");
        println!("{}", Purpose::Reset.url(self.public_url.trim_end_matches('/'), &token));
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct MakeOwner {
    email: String,
    /// Its name or its id
    organization: String,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl MakeOwner {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let mut owner = database.location.owner().await?;
        let (email, name) = (self.email.trim().to_lowercase(), self.organization);
        let find = sqlx::query_scalar!("select id from organizations where $1 in (name, id::text)", name);
        let found = find.fetch_all(owner.connection()).await?;
        ensure!(!found.is_empty(), "there is no organization {name}");
        ensure!(
            found.len() == 1,
            "several organizations are called {name}; give one of their ids: {found:?}"
        );
        let make =
            sqlx::query!("select make_owner($1, id) from users where email = $2", found.first(), email);
        let made = make.fetch_optional(owner.connection()).await?;
        made.with_context(|| format!("there is no user with the address {email}"))?;
        println!("{email} is now an owner of {name}.");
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
