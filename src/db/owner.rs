//! The connection that owns the tables: for migrations and the command line, never for a request.

use std::time::Duration;

use anyhow::{Context, anyhow, bail};
use sqlx::{
    ConnectOptions, Connection, PgConnection,
    migrate::{MigrateError, Migrator},
    postgres::PgConnectOptions,
};

use super::Db;

static MIGRATOR: Migrator = sqlx::migrate!();

/// How to log in as the tables' owner, and as the role that serves requests. With one URL they are the
/// same login, and each transaction switches role.
#[derive(Clone, Debug)]
pub struct Location {
    pub(super) owner: PgConnectOptions,
    pub(super) app: PgConnectOptions,
}

impl Location {
    pub fn from_urls(owner: &str, app: Option<&str>) -> anyhow::Result<Self> {
        let owner = parse_url(owner).context("DATABASE_URL is not a PostgreSQL address")?;
        let app =
            app.map(parse_url).transpose().context("VANTAGE_APP_DATABASE_URL is not a PostgreSQL address")?;
        Ok(Self { app: app.unwrap_or_else(|| owner.clone()), owner })
    }

    /// Another database of the same server.
    pub fn database(&self, name: &str) -> Self {
        Self { owner: self.owner.clone().database(name), app: self.app.clone().database(name) }
    }

    pub async fn owner(&self) -> anyhow::Result<Owner> {
        let connected = tokio::time::timeout(Duration::from_secs(10), self.owner.connect()).await;
        let connection = match connected {
            Ok(result) => result.map_err(|error| anyhow!(plain_message(&error))),
            Err(_) => Err(anyhow!("no answer in 10 seconds")),
        };
        let (host, port) = (self.owner.get_host(), self.owner.get_port());
        connection.map(Owner).with_context(|| match self.owner.get_socket() {
            Some(socket) => format!("can't connect to the database at {}", socket.display()),
            None => format!("can't connect to the database at {host}:{port}, which DATABASE_URL names"),
        })
    }

    pub async fn pool(&self) -> anyhow::Result<Db> {
        Db::connect(self.app.clone()).await
    }
}

/// What the server said, without the driver's prefix and PostgreSQL's own source line.
pub fn plain_message(error: &sqlx::Error) -> String {
    error.as_database_error().map_or_else(|| error.to_string(), |error| error.message().to_owned())
}

fn parse_url(url: &str) -> anyhow::Result<PgConnectOptions> {
    if !url.starts_with("postgres://") && !url.starts_with("postgresql://") {
        bail!("write it like postgres://user:password@host/database");
    }
    Ok(url.parse::<PgConnectOptions>().map_err(|error| anyhow!("{error}"))?.disable_statement_logging())
}

pub struct Owner(PgConnection);

impl Owner {
    pub fn connection(&mut self) -> &mut PgConnection {
        &mut self.0
    }

    pub async fn migrate(&mut self) -> anyhow::Result<()> {
        let version = self.0.server_version_num().unwrap_or_default();
        if version < 150_000 {
            bail!("Vantage needs PostgreSQL 15 or later, and this server is version {}", version / 10_000);
        }
        MIGRATOR.run_direct(None, &mut self.0, false).await.map_err(|error| match error {
            MigrateError::VersionMissing(_) => anyhow!("this database was made by a newer Vantage; upgrade this one"),
            MigrateError::VersionMismatch(number) => {
                anyhow!("this database was made by a build of Vantage whose migration {number} differs from this one's")
            }
            MigrateError::ExecuteMigration(cause, _) | MigrateError::Execute(cause) => {
                    anyhow!("can't migrate the database: {}", plain_message(&cause))
                }
                other => anyhow!("can't migrate the database: {other}"),
        })
    }

    pub async fn close(self) {
        // The server ends the session either way.
        _ = self.0.close().await;
    }
}
