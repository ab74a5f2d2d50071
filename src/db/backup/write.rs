use std::{
    fs::File,
    io::{BufWriter, Write},
    path::Path,
};

use anyhow::{Context, anyhow, ensure};
use futures_util::TryStreamExt;
use sqlx::{Connection, PgConnection};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{FORMAT, MANIFEST, Manifest, SETTINGS, Table};
use crate::db::{Owner, migrations, rules::AppliedRules};

/// Copies one snapshot of the database. The file gets its name only once it is whole and on disk.
pub async fn write(owner: &mut Owner, path: &Path) -> anyhow::Result<Manifest> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let cannot_write = || format!("can't write {}", path.display());
    ensure!(!path.is_dir(), "{}: it is a folder", cannot_write());
    // Only its owner can read it.
    let draft = tempfile::Builder::new().prefix(".vantage-backup-").tempfile_in(folder);
    let draft = draft.map_err(|error| anyhow!("{}: {}", cannot_write(), error.kind()))?;

    let mut tx = owner.connection.begin_with("begin isolation level repeatable read, read only").await?;
    sqlx::raw_sql(SETTINGS).execute(&mut *tx).await?;
    let manifest = write_archive(&mut tx, draft.as_file(), cannot_write).await?;
    draft.as_file().sync_all().with_context(cannot_write)?;
    draft.persist(path).map_err(|failed| failed.error).with_context(cannot_write)?;
    File::open(folder)?.sync_all()?;
    Ok(manifest)
}

/// Writes what the transaction sees.
pub(super) async fn write_archive(
    tx: &mut PgConnection,
    file: &File,
    cannot_write: impl Fn() -> String + Copy,
) -> anyhow::Result<Manifest> {
    let mut archive = ZipWriter::new(BufWriter::new(file));
    let options = SimpleFileOptions::default().large_file(true).compression_level(Some(3));
    let tables = Table::all(tx).await?;
    ensure!(tables.iter().any(|table| table.name == "installation"), "this is not a database of Vantage");
    let mut rows = 0;
    for table in &tables {
        archive.start_file(table.entry(), options).with_context(cannot_write)?;
        let mut lines =
            tx.copy_out_raw(&format!("copy {} ({}) to stdout", table.name, table.columns)).await?;
        while let Some(line) = lines.try_next().await? {
            archive.write_all(&line).with_context(cannot_write)?;
            rows += 1;
        }
    }
    let migrations = migrations::applied(tx).await?;
    let sequences = sqlx::query!(
        r#"select sequencename::text as "name!", last_value as "value!"
           from pg_sequences
           where schemaname = 'public' and last_value is not null"#
    )
    .map(|sequence| (sequence.name, sequence.value));
    let manifest = Manifest {
        vantage_backup: FORMAT,
        made_at: sqlx::query_scalar!(r#"select now() as "now!""#).fetch_one(&mut *tx).await?,
        migrations: migrations
            .into_iter()
            .map(|(number, checksum)| (number, hex::encode(checksum)))
            .collect(),
        rules: AppliedRules::read(tx).await?.map(|applied| applied.revision).unwrap_or_default(),
        sequences: sequences.fetch_all(&mut *tx).await?,
        tables,
        rows,
    };
    let finish = || -> anyhow::Result<()> {
        archive.start_file(MANIFEST, options)?;
        serde_json::to_writer_pretty(&mut archive, &manifest)?;
        Ok(archive.finish()?.flush()?)
    };
    finish().with_context(cannot_write)?;
    Ok(manifest)
}
