#[derive(Clone, Default, clap::Args)]
#[group(id = "mail")]
pub struct Settings {
    /// The mail server, such as smtps://user:password@mail.example.com. Without it, administrators pass
    /// links on
    // Checked by the mailer, because clap's message would repeat the password.
    #[arg(long, env = "VANTAGE_SMTP_URL", value_name = "URL", hide_env_values = true)]
    pub smtp_url: Option<String>,
    /// The sender of mail, such as "Vantage <vantage@example.com>"
    #[arg(long, env = "VANTAGE_MAIL_FROM", value_name = "ADDRESS")]
    pub mail_from: Option<String>,
}

impl Settings {
    pub fn is_on(&self) -> bool {
        self.server().is_some()
    }

    pub(crate) fn server(&self) -> Option<&str> {
        self.smtp_url.as_deref().filter(|url| !url.is_empty())
    }
}
