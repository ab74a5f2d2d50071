//! Empties the outbox. Several servers may do so at once, and each mail goes to one of them.

use std::time::Duration;

use anyhow::{Context, anyhow};
use lettre::{
    AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor,
    message::{Mailbox, header::ContentType},
    transport::smtp::response::Category,
};
use serde::Deserialize;
use uuid::Uuid;

use super::letter::Letter;
use crate::{db::Db, error::Result, settings::mail::Settings};

const MAX_ATTEMPTS: u32 = 16;
/// Well within the five minutes for which `claim_mail` reserves a mail.
const SEND_TIMEOUT: Duration = Duration::from_secs(60);

pub struct Mailer {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
    base_url: String,
}

#[derive(Deserialize)]
struct Mail {
    id: Uuid,
    recipient: String,
    body: Letter,
    attempts: u32,
}

struct Failure {
    cause: String,
    is_final: bool,
}

impl Mailer {
    /// `None` if no mail server is set.
    pub fn new(settings: &Settings, base_url: &str) -> anyhow::Result<Option<Self>> {
        let Some(url) = settings.server() else { return Ok(None) };
        // lettre's own message may quote a part of the URL, which holds a password.
        let transport = AsyncSmtpTransport::<Tokio1Executor>::from_url(url).map_err(|_| {
            anyhow!(
                "VANTAGE_SMTP_URL is not usable; write it like smtps://user:password@mail.example.com or \
                 smtp://mail.example.com?tls=required, with the password percent-encoded"
            )
        })?;
        let from =
            settings.mail_from.as_deref().context("a mail server is set, so --mail-from is needed too")?;
        let from = from.parse().with_context(|| format!("--mail-from “{from}” is not an e-mail address"))?;
        Ok(Some(Self { transport: transport.build(), from, base_url: base_url.to_owned() }))
    }

    pub async fn run(&self, db: &Db) {
        loop {
            let pause = match self.send_due(db).await {
                Ok(()) => 1,
                Err(error) => {
                    tracing::warn!(%error, "the outbox can't be read");
                    10
                }
            };
            tokio::time::sleep(Duration::from_secs(pause)).await;
        }
    }

    /// Tries each mail that is due.
    pub async fn send_due(&self, db: &Db) -> Result<()> {
        db.call("queue_notice_mail").run().await?;
        while let Some(mail) = db.call("claim_mail").fetch_json::<Mail>().await? {
            if mail.body.is_empty() {
                db.call("finish_mail").bind(mail.id).bind(false).run().await?;
                continue;
            }
            let outcome = match self.send(&mail).await {
                Ok(()) => db.call("finish_mail").bind(mail.id).bind(true),
                Err(Failure { cause, is_final }) => {
                    let cause = mail.body.without_its_token(cause);
                    if is_final || mail.attempts >= MAX_ATTEMPTS {
                        tracing::error!(to = mail.recipient, cause, "a mail was abandoned");
                        db.call("finish_mail").bind(mail.id).bind(false)
                    } else {
                        tracing::warn!(to = mail.recipient, cause, "a mail will be tried again");
                        db.call("postpone_mail").bind(mail.id).bind(retry_delay_seconds(mail.attempts))
                    }
                }
            };
            outcome.run().await?;
        }
        Ok(())
    }

    async fn send(&self, mail: &Mail) -> Result<(), Failure> {
        let message =
            self.compose(mail).map_err(|error| Failure { cause: error.to_string(), is_final: true })?;
        match tokio::time::timeout(SEND_TIMEOUT, self.transport.send(message)).await {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => {
                // A 55x code is about this one mail, so trying again is no use. Other failures, such as a
                // refused password, are ones that the operator can mend before the next attempt.
                let is_about_the_mail =
                    error.status().is_some_and(|code| code.category == Category::MailSystem);
                Err(Failure { cause: error.to_string(), is_final: error.is_permanent() && is_about_the_mail })
            }
            Err(_) => {
                Err(Failure { cause: "the mail server did not answer in time".to_owned(), is_final: false })
            }
        }
    }

    fn compose(&self, mail: &Mail) -> anyhow::Result<Message> {
        Ok(Message::builder()
            // The same on every attempt, so that a mailbox can drop a second copy.
            .message_id(Some(format!("<{}@{}>", mail.id, self.from.email.domain())))
            .from(self.from.clone())
            .to(Mailbox::new(None, mail.recipient.parse()?))
            .subject(mail.body.subject())
            .header(ContentType::TEXT_PLAIN)
            .body(mail.body.text(&self.base_url))?)
    }
}

/// The wait doubles from five seconds to an hour.
fn retry_delay_seconds(attempts: u32) -> i32 {
    (5 << attempts.saturating_sub(1).min(10)).min(3600)
}
