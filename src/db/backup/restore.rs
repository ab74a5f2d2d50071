use std::{
    fs::File,
    io::{self, BufReader, Read},
    path::Path,
};

use anyhow::{Context, ensure};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use zip::ZipArchive;

use super::{FORMAT, MANIFEST, Manifest, SETTINGS, Table, write::write_archive};
use crate::{
    db::{
        Owner, RuleSource,
        migrations::{self, MIGRATOR},
        rules::Revision,
        upgrade::Upgrade,
    },
    installed::Installed,
};

const HOLDS_DATA: &str =
    "this database holds data, so nothing was restored; name a new --data-dir, or an empty database";

/// A file that has been read to its end, and that this Vantage can restore.
pub struct Backup {
    archive: ZipArchive<BufReader<File>>,
    pub manifest: Manifest,
}

impl Backup {
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let file = File::open(path).with_context(|| format!("can't read {}", path.display()))?;
        let damaged = || format!("{} is damaged, or is not a backup of Vantage", path.display());
        let newer = || format!("{} was made by a newer Vantage; upgrade this one", path.display());
        let mut archive = ZipArchive::new(BufReader::new(file)).with_context(damaged)?;
        let manifest: serde_json::Value =
            serde_json::from_reader(BufReader::new(archive.by_name(MANIFEST).with_context(damaged)?))
                .with_context(damaged)?;
        ensure!(manifest["vantage_backup"].as_u64() <= Some(FORMAT.into()), newer());
        let manifest: Manifest = serde_json::from_value(manifest).with_context(damaged)?;
        ensure!(manifest.rules <= Revision::of(&Installed::rules()), newer());
        for (number, checksum) in &manifest.migrations {
            let known = MIGRATOR.iter().find(|migration| migration.version == *number).with_context(newer)?;
            ensure!(
                hex::encode(&known.checksum) == *checksum,
                "{} was made by a build of Vantage whose migration {number} differs from this one's",
                path.display()
            );
        }
        // An entry's checksum is compared when its end is reached.
        for table in &manifest.tables {
            io::copy(&mut archive.by_name(&table.entry()).with_context(damaged)?, &mut io::sink())
                .with_context(damaged)?;
        }
        Ok(Self { archive, manifest })
    }
}

/// In one transaction, so that a failure leaves the database as it was.
pub async fn restore(owner: &mut Owner, backup: &mut Backup) -> anyhow::Result<()> {
    let mut tx = owner.connection.begin().await?;
    sqlx::raw_sql(SETTINGS).execute(&mut *tx).await?;
    let rules = Installed::rules();
    let upgrade = Upgrade::begin(&mut tx, owner.app_login.as_deref(), &rules).await?;
    require_empty(&mut tx).await?;
    if backup.manifest.last_migration() < migrations::latest_applied(&mut tx).await? {
        let mut upgraded = upgraded_copy(&mut tx, &upgrade, backup).await?;
        load(&mut tx, &upgrade, &mut upgraded).await?;
    } else {
        load(&mut tx, &upgrade, backup).await?;
    }
    upgrade.finish(&mut tx).await?;
    let names: Vec<String> = Table::all(&mut tx).await?.into_iter().map(|table| table.name).collect();
    sqlx::raw_sql(AssertSqlSafe(format!("analyze {}", names.join(", ")))).execute(&mut *tx).await?;
    Ok(tx.commit().await?)
}

/// For a database whose empty tables are newer than the backup. They can't be replaced for good, since a
/// running server's connections know their types by id. So the backup is restored and migrated in their
/// place, its rows are copied out, and all that is rolled back.
async fn upgraded_copy(
    tx: &mut PgConnection,
    upgrade: &Upgrade<'_>,
    backup: &mut Backup,
) -> anyhow::Result<Backup> {
    let file = tempfile::tempfile()?;
    let mut scratch = tx.begin().await?;
    sqlx::raw_sql(include_str!("drop_everything.sql")).execute(&mut *scratch).await?;
    load(&mut scratch, upgrade, backup).await?;
    upgrade.migrate_tables(&mut scratch, i64::MAX).await?;
    let manifest = write_archive(&mut scratch, &file, || "can't write a temporary file".to_owned()).await?;
    scratch.rollback().await?;
    Ok(Backup { archive: ZipArchive::new(BufReader::new(file))?, manifest })
}

/// Makes the tables that the backup was taken of, and fills them.
async fn load(tx: &mut PgConnection, upgrade: &Upgrade<'_>, backup: &mut Backup) -> anyhow::Result<()> {
    let Backup { archive, manifest } = backup;
    upgrade.migrate_tables(tx, manifest.last_migration()).await?;
    // From here on, the names in the file are known to be the schema's own.
    ensure!(
        Table::all(tx).await? == manifest.tables,
        "this database has tables that the backup has not, or the reverse"
    );

    let (take_down, put_back) = checks_of_the_tables(tx).await?;
    let names: Vec<&str> = manifest.tables.iter().map(|table| table.name.as_str()).collect();
    sqlx::raw_sql(AssertSqlSafe(format!("{take_down} truncate {}", names.join(", "))))
        .execute(&mut *tx)
        .await?;
    let mut rows = 0;
    let mut piece = vec![0; 1 << 16];
    for table in &manifest.tables {
        let mut entry = archive.by_name(&table.entry())?;
        let mut copy = tx.copy_in_raw(&format!("copy {} ({}) from stdin", table.name, table.columns)).await?;
        while let length @ 1.. = entry.read(&mut piece)? {
            copy.send(&piece[..length]).await?;
        }
        rows += copy.finish().await?;
    }
    ensure!(
        rows == manifest.rows,
        "the backup is damaged: it has {rows} rows, and should have {}",
        manifest.rows
    );
    sqlx::raw_sql(AssertSqlSafe(put_back))
        .execute(&mut *tx)
        .await
        .context("the backup's rows don't fit together")?;
    for (name, value) in &manifest.sequences {
        sqlx::query!("select setval(quote_ident($1), $2)", name, value).fetch_one(&mut *tx).await?;
    }
    Ok(())
}

/// A database that Vantage has started on is still empty until its first organization is made.
async fn require_empty(connection: &mut PgConnection) -> anyhow::Result<()> {
    let tables = Table::all(connection).await?;
    if tables.is_empty() {
        return Ok(());
    }
    ensure!(tables.iter().any(|table| table.name == "installation"), HOLDS_DATA);
    sqlx::raw_sql("lock table installation").execute(&mut *connection).await?;
    let holds_data = sqlx::query_scalar!(
        r#"select exists (select from users) or exists (select from organizations) as "holds_data!""#
    )
    .fetch_one(connection)
    .await?;
    ensure!(!holds_data, HOLDS_DATA);
    Ok(())
}

/// Statements that switch off the triggers and foreign keys, and that bring them back. Only a superuser may
/// disable a foreign key, so they are dropped, and adding them again checks every row.
async fn checks_of_the_tables(connection: &mut PgConnection) -> sqlx::Result<(String, String)> {
    let steps = sqlx::query!(
        r#"select string_agg(off, '') as "off!", string_agg(back, '') as "back!"
           from (select format('alter table %s disable trigger user;', oid::regclass),
                        format('alter table %s enable trigger user;', oid::regclass)
                 from pg_class
                 where relnamespace = 'public'::regnamespace and relkind = 'r'
                 union all
                 select format('alter table %s drop constraint %I;', conrelid::regclass, conname),
                        format('alter table %s add constraint %I %s;',
                               conrelid::regclass, conname, pg_get_constraintdef(oid))
                 from pg_constraint
                 where connamespace = 'public'::regnamespace and contype = 'f') steps (off, back)"#
    )
    .fetch_one(connection)
    .await?;
    Ok((steps.off, steps.back))
}
