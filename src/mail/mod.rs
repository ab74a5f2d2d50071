#[derive(Clone, Default, clap::Args)]
#[group(id = "mail")]
pub struct Settings {}
