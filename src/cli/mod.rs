//! The `vantage` command.

mod admin;
mod audit;
mod backup;
mod database;
mod doctor;
mod inspect;
mod logs;
mod serve;
mod sql;
mod stop;

use std::process::ExitCode;

use clap::Parser;

use crate::review::extract::child;
use crate::review::matching;

/// A staff web app where each person sees and does exactly what their role allows.
#[derive(Parser)]
#[command(name = "vantage", version)]
enum Command {
    /// Serve the app
    Serve(Box<serve::Serve>),
    /// Bring the database up to date
    Migrate(admin::Migrate),
    /// Save a consistent copy of everything to a file, also while the server runs
    Backup(backup::BackupArgs),
    /// Fill an empty database from a backup
    Restore(backup::BackupArgs),
    /// Check the installation, and say what to change. It takes the same settings as `serve`
    Doctor(Box<doctor::Doctor>),
    /// Read a time export with no database, and print what an import would take
    Inspect(inspect::Inspect),
    /// Run one statement as a person under row security, print its rows, and roll back
    Sql(sql::Sql),
    /// Make someone a super admin, or stop them being one
    SuperAdmin(admin::SuperAdmin),
    /// Remove someone's second factors, when their device and recovery codes are lost
    ResetFactors(admin::ResetFactors),
    /// Print a link that sets someone's password
    ResetPassword(admin::ResetPassword),
    /// Make someone an owner of an organization
    MakeOwner(admin::MakeOwner),
    /// Check the audit log against its seals
    #[command(subcommand)]
    Audit(audit::Audit),
    /// Grow a demo database, for benchmarks
    Sample(admin::Sample),
    /// Take the text out of the docx or PDF on standard input, for the server
    #[command(name = child::SUBCOMMAND, hide = true)]
    ExtractText,
    /// Find the terms on standard input in the text that follows them, for the server
    #[command(name = matching::child::SUBCOMMAND, hide = true)]
    FindTerms,
}

pub fn main() -> ExitCode {
    // cargo-leptos starts the binary with this variable and no arguments.
    let is_cargo_leptos = std::env::var_os("LEPTOS_SITE_ADDR").is_some() && std::env::args_os().len() == 1;
    let command =
        if is_cargo_leptos { Command::parse_from(["vantage", "serve", "--demo"]) } else { Command::parse() };
    match run(command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("vantage: {}", one_line(&error));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> anyhow::Result<()> {
    let runtime = tokio::runtime::Runtime::new;
    let _logs = match &command {
        Command::Serve(serve) => Some(logs::start(serve.log_format)),
        // It runs under limits that leave no room for a thread.
        Command::ExtractText | Command::FindTerms => None,
        _ => Some(logs::start(logs::Format::Text)),
    };
    match command {
        Command::Serve(serve) => runtime()?.block_on(serve.run()),
        Command::Migrate(migrate) => runtime()?.block_on(interruptible(migrate.run())),
        Command::Backup(backup) => runtime()?.block_on(interruptible(backup.write())),
        Command::Restore(backup) => runtime()?.block_on(interruptible(backup.restore())),
        Command::Doctor(doctor) => runtime()?.block_on(interruptible(doctor.run())),
        Command::Inspect(inspect) => inspect.run(),
        Command::Sql(sql) => runtime()?.block_on(interruptible(sql.run())),
        Command::SuperAdmin(super_admin) => runtime()?.block_on(interruptible(super_admin.run())),
        Command::ResetFactors(reset) => runtime()?.block_on(interruptible(reset.run())),
        Command::ResetPassword(reset) => runtime()?.block_on(interruptible(reset.run())),
        Command::MakeOwner(make) => runtime()?.block_on(interruptible(make.run())),
        Command::Audit(audit) => runtime()?.block_on(interruptible(audit.run())),
        Command::Sample(sample) => runtime()?.block_on(interruptible(sample.run())),
        Command::ExtractText => Ok(child::answer()?),
        Command::FindTerms => Ok(matching::child::answer()?),
    }
}

/// Ctrl-C drops the command, which stops a PostgreSQL that it started.
async fn interruptible(command: impl Future<Output = anyhow::Result<()>>) -> anyhow::Result<()> {
    let mut stop = stop::signals()?;
    tokio::select! {
        result = command => result,
        _ = stop.changed() => anyhow::bail!("interrupted"),
    }
}

/// The chain of causes, without those that an outer message has already quoted.
fn one_line(error: &anyhow::Error) -> String {
    let mut line = String::new();
    for cause in error.chain() {
        let database = cause.downcast_ref::<sqlx::Error>();
        let text = database.map_or_else(|| cause.to_string(), crate::db::plain_message);
        if !line.contains(&text) {
            line = if line.is_empty() { text } else { format!("{line}: {text}") };
        }
        if database.is_some() {
            break;
        }
    }
    line
}
