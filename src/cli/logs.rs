use std::io::{IsTerminal, stderr};

use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::EnvFilter;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    /// One object a line
    Json,
}

/// Logs to standard error until the guard is dropped. If nothing reads that, lines are lost rather than
/// requests held up.
pub fn start(format: Format) -> WorkerGuard {
    let filter =
        EnvFilter::try_from_env("VANTAGE_LOG").unwrap_or_else(|_| EnvFilter::new("error,vantage=info"));
    let (writer, guard) = NonBlockingBuilder::default().buffered_lines_limit(10_000).finish(stderr());
    let logs = tracing_subscriber::fmt().with_env_filter(filter).with_writer(writer);
    match format {
        Format::Text => logs.with_ansi(stderr().is_terminal()).init(),
        Format::Json => logs.json().flatten_event(true).with_span_list(false).init(),
    }
    guard
}
