use std::{net::SocketAddr, time::Duration};

use anyhow::{Context, bail, ensure};
use tokio::net::TcpListener;

use super::database::{Database, DatabaseArgs};
use crate::{
    admin::oversight::seals,
    app,
    auth::setup,
    db::{Db, Embedded},
    demo, faults,
    feature::registered,
    http::{self, metrics},
    mail::Mailer,
    settings::Settings,
};

const GRACE: Duration = Duration::from_secs(30);
const PATIENCE_WITH_CLIENTS: Duration = Duration::from_secs(30);
const SWEEP_SECONDS: u64 = 300;

#[derive(clap::Args)]
pub struct Serve {
    /// The address and port to listen on [default: the site-addr of Leptos.toml, 127.0.0.1:3000]
    #[arg(long, env = "VANTAGE_LISTEN", value_name = "ADDR")]
    listen: Option<String>,
    /// Where to serve /metrics for Prometheus, such as 127.0.0.1:9300. It has no sign-in, so keep it private
    #[arg(long, env = "VANTAGE_METRICS_LISTEN", value_name = "ADDR")]
    metrics_listen: Option<String>,
    /// How the log is written
    #[arg(long, env = "VANTAGE_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    pub(super) log_format: super::logs::Format,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl Serve {
    pub async fn run(self) -> anyhow::Result<()> {
        // From here on, Ctrl-C during start-up also stops PostgreSQL in good order.
        let mut stop = super::stop::signals()?;
        let wanted = self.listen.clone().map_or_else(site_address, Ok)?;
        let listener = listen(&wanted, "--listen").await?;
        let metrics = match &self.metrics_listen {
            Some(address) => Some(listen(address, "--metrics-listen").await?),
            None => None,
        };
        let address = listener.local_addr()?;
        let is_exposed = !address.ip().is_loopback();
        const LOOPBACK_ONLY: &str =
            "the demo's passwords are public, so it listens on loopback only, such as 127.0.0.1:3000";
        ensure!(!(self.database.demo && is_exposed), LOOPBACK_ONLY);
        let base_url = self.settings.public_url.clone().unwrap_or_else(|| format!("http://{address}"));
        let mailer = Mailer::from_settings(&self.settings, &base_url)?;
        if address.ip().is_unspecified() && self.settings.public_url.is_none() {
            tracing::warn!("invitations and reset links will start with {base_url}; set --public-url");
        }

        let Database { location, embedded } = self.database.claim().await?;
        embedded.iter().for_each(|embedded| faults::watch_data_folder(embedded.folder()));
        let mut owner = location.owner().await?;
        owner.migrate().await?;
        if self.database.demo {
            demo::fill(&mut owner).await?;
        }
        let is_demo = demo::is_demo(&mut owner).await?;
        ensure!(!(is_demo && is_exposed), LOOPBACK_ONLY);
        let setup_link = setup::issue_link(&mut owner).await?;
        owner.close().await;

        let db = location.pool().await?;
        let router =
            app::router(db.clone(), self.settings.clone(), address, is_demo.then_some(&demo::SAMPLES));
        self.announce(address, is_demo, setup_link.map(|path| format!("{base_url}{path}")));

        let mut stop_accepting = stop.clone();
        let stopped = async move { _ = stop_accepting.wait_for(|signals| *signals > 0).await };
        let server = http::serve(listener, router, PATIENCE_WITH_CLIENTS, stopped);
        let out_of_patience = async {
            _ = stop.wait_for(|signals| *signals > 0).await;
            _ = tokio::time::timeout(GRACE, stop.wait_for(|signals| *signals > 1)).await;
        };
        tokio::select! {
            () = server => db.close().await,
            () = out_of_patience => tracing::warn!("stopping with requests unfinished"),
            result = serve_metrics(metrics, &db) => result?,
            () = sweep(&db) => {}
            () = seals::keep_sealing(&db) => {}
            () = send_mail(mailer.as_ref(), &db) => {}
            () = keep_running(embedded.as_ref()) => {}
        }
        Ok(())
    }

    fn announce(&self, address: SocketAddr, is_demo: bool, setup_link: Option<String>) {
        println!("Vantage is listening on http://{address}");
        if is_demo {
            println!(
                "This is the demo. Sign in as rian@example.com with the password {}",
                demo::SAMPLES.password
            );
            println!("To try passkeys, open it as localhost:{}", address.port());
        }
        if let Some(link) = setup_link {
            let program = shell_word(&std::env::args().next().unwrap_or_else(|| "vantage".to_owned()));
            let data_dir = self
                .database
                .data_dir
                .as_ref()
                .map(|dir| format!(" --data-dir {}", shell_word(&dir.to_string_lossy())));
            println!("\nCreate your organization and its owner at this one-time link:\n  {link}");
            println!(
                "To make a super admin afterwards, run:\n  {program} super-admin grant EMAIL{}",
                data_dir.unwrap_or_default()
            );
        }
    }
}

/// `Leptos.toml` is inside the binary, like every other file. As in any Leptos app, `LEPTOS_SITE_ADDR` beats it.
fn site_address() -> anyhow::Result<String> {
    let options = leptos::config::get_config_from_str(include_str!("../../Leptos.toml"))
        .context("can't read Leptos.toml with the LEPTOS_ variables")?;
    Ok(options.site_addr.to_string())
}

async fn listen(address: &str, flag: &str) -> anyhow::Result<TcpListener> {
    match TcpListener::bind(address).await {
        Err(error) if error.kind() == std::io::ErrorKind::AddrInUse => {
            bail!("the port of {address} is already in use; stop what has it, or choose another with {flag}")
        }
        other => other.with_context(|| format!("can't listen on {address}")),
    }
}

async fn serve_metrics(listener: Option<TcpListener>, db: &Db) -> std::io::Result<()> {
    let Some(listener) = listener else { return std::future::pending().await };
    tracing::info!("metrics are at http://{}/metrics", listener.local_addr()?);
    http::serve(listener, metrics::router(db.clone()), PATIENCE_WITH_CLIENTS, std::future::pending()).await;
    Ok(())
}

async fn sweep(db: &Db) {
    loop {
        for function in registered(|feature| feature.sweeps) {
            if let Err(error) = db.call(function).run().await {
                tracing::warn!(%error, function, "a clean-up failed");
            }
        }
        // On the clock's five minutes, which midnight is in every time zone: a last day ends then.
        let into_period = chrono::Utc::now().timestamp().unsigned_abs() % SWEEP_SECONDS;
        tokio::time::sleep(Duration::from_secs(SWEEP_SECONDS + 1 - into_period)).await;
    }
}

async fn send_mail(mailer: Option<&Mailer>, db: &Db) {
    let Some(mailer) = mailer else { return std::future::pending().await };
    mailer.run(db).await;
}

async fn keep_running(embedded: Option<&Embedded>) {
    let Some(embedded) = embedded else { return std::future::pending().await };
    loop {
        tokio::time::sleep(Duration::from_secs(3)).await;
        if let Err(error) = embedded.ensure_running().await {
            tracing::error!(%error, "the database is down");
        }
    }
}

fn shell_word(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
