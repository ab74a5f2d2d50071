//! Empties the outbox. Several servers may do so at once, and each mail goes to one of them.

use std::{net::IpAddr, path::Path, sync::Once, time::Duration};

use anyhow::{Context, anyhow};
use futures_util::{StreamExt, TryStreamExt, stream};
use lettre::{
    Message,
    message::{
        Attachment, Mailbox, MessageBuilder, MultiPart, SinglePart,
        header::{ContentType, MIME_VERSION_1_0},
    },
};
use openidconnect::url::Url;
use serde::Deserialize;
use uuid::Uuid;

use super::{
    document::{DocumentMail, QueuedDocument},
    letter::{Letter, one_line},
    server::{Connection, Failure, Server},
};
use crate::{
    db::Db,
    error::{AppError, Result},
    settings::{self, mail::Settings},
};

const MAX_ATTEMPTS: u32 = 16;
/// Several, so that one connection that hangs holds nobody else up. Microsoft 365 allows no more than three.
const AT_ONCE: usize = 3;

pub struct Mailer {
    server: Server,
    from: Mailbox,
    base_url: String,
    has_warned: Once,
}

#[derive(Deserialize)]
struct Mail {
    id: Uuid,
    recipient: String,
    body: Body,
    attempts: u32,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Body {
    Document(QueuedDocument),
    #[serde(untagged)]
    Letter(Letter),
}

impl Mailer {
    /// `None` if no mail server is set.
    pub fn from_settings(settings: &settings::Settings, base_url: &str) -> anyhow::Result<Option<Self>> {
        Self::trusting(settings.smtp_ca.as_deref(), &settings.mail, base_url)
    }

    /// The same, with only the public authorities.
    pub fn new(settings: &Settings, base_url: &str) -> anyhow::Result<Option<Self>> {
        Self::trusting(None, settings, base_url)
    }

    fn trusting(
        authority: Option<&Path>,
        settings: &Settings,
        base_url: &str,
    ) -> anyhow::Result<Option<Self>> {
        let Some(url) = settings.server() else { return Ok(None) };
        let from =
            settings.mail_from.as_deref().context("a mail server is set, so --mail-from is needed too")?;
        let from: Mailbox =
            from.parse().with_context(|| format!("--mail-from “{from}” is not an e-mail address"))?;
        let own_name = domain_of(base_url).unwrap_or_else(|| from.email.domain().to_owned());
        let server = Server::new(url, authority, &own_name)?;
        Ok(Some(Self { server, from, base_url: base_url.to_owned(), has_warned: Once::new() }))
    }

    pub fn server_address(&self) -> String {
        self.server.address()
    }

    /// Connects and logs in, and sends nothing. It returns what is amiss with the encryption, if anything is.
    pub async fn check(&self) -> anyhow::Result<Option<String>> {
        let connection = self.server.connect().await.map_err(|failure| anyhow!(failure.cause))?;
        let warning = connection.warning.clone();
        connection.close().await;
        Ok(warning)
    }

    pub async fn run(&self, db: &Db) {
        let first_look = async {
            match self.connect().await {
                Ok(connection) => connection.close().await,
                Err(Failure { cause, .. }) => tracing::warn!(cause, "the mail server can't be used just now"),
            }
        };
        let due = stream::unfold((), async |()| Some((wait_for_mail(db).await, ())));
        let sending = due.for_each_concurrent(AT_ONCE, async |mail| {
            if let Err(error) = self.deliver(db, mail).await {
                tracing::warn!(%error, "the outbox can't be written");
            }
        });
        tokio::join!(first_look, sending);
    }

    /// Tries each mail that is due.
    pub async fn send_due(&self, db: &Db) -> Result<()> {
        db.call("queue_notice_mail").run().await?;
        let due = stream::try_unfold((), |()| async { claim(db).await.map(|mail| Some((mail?, ()))) });
        due.try_for_each_concurrent(AT_ONCE, |mail| self.deliver(db, mail)).await
    }

    async fn deliver(&self, db: &Db, mail: Mail) -> Result<()> {
        let finish = |was_sent: bool, cause: Option<&str>| {
            db.call("finish_mail").bind(mail.id).bind(was_sent).bind(cause).run()
        };
        if matches!(&mail.body, Body::Letter(letter) if letter.is_empty()) {
            return finish(false, None).await;
        }
        let Err(Failure { cause, is_final }) = self.send(db, &mail).await else {
            return finish(true, None).await;
        };
        let cause = match &mail.body {
            Body::Letter(letter) => letter.without_its_token(cause),
            Body::Document(_) => cause,
        };
        let cause = one_line(&cause);
        if is_final || mail.attempts >= MAX_ATTEMPTS {
            tracing::error!(to = mail.recipient, cause, "a mail was abandoned");
            finish(false, Some(&cause)).await
        } else {
            tracing::warn!(to = mail.recipient, cause, "a mail will be tried again");
            db.call("postpone_mail")
                .bind(mail.id)
                .bind(retry_delay_seconds(mail.attempts))
                .bind(cause)
                .run()
                .await
        }
    }

    async fn send(&self, db: &Db, mail: &Mail) -> Result<(), Failure> {
        let message = match &mail.body {
            Body::Letter(letter) => self.compose_letter(mail, letter),
            Body::Document(queued) => {
                let unwritten = |error: AppError| Failure {
                    cause: error.to_string(),
                    is_final: error.status().is_client_error(),
                };
                self.compose_document(mail, queued.write(db).await.map_err(unwritten)?)
            }
        };
        let message = message.map_err(|error| Failure { cause: error.to_string(), is_final: true })?;
        self.connect().await?.send(&message).await
    }

    async fn connect(&self) -> Result<Connection, Failure> {
        let connection = self.server.connect().await?;
        if let Some(warning) = &connection.warning {
            self.has_warned.call_once(|| tracing::warn!("{warning}"));
        }
        Ok(connection)
    }

    fn address(&self, mail: &Mail) -> anyhow::Result<MessageBuilder> {
        Ok(Message::builder()
            // The same on every attempt, so that a mailbox can drop a second copy.
            .message_id(Some(format!("<{}@{}>", mail.id, self.from.email.domain())))
            .to(Mailbox::new(None, mail.recipient.parse()?)))
    }

    fn compose_letter(&self, mail: &Mail, letter: &Letter) -> anyhow::Result<Message> {
        Ok((self.address(mail)?.from(self.from.clone()))
            .subject(letter.subject())
            .header(MIME_VERSION_1_0)
            .header(ContentType::TEXT_PLAIN)
            .body(letter.text(&self.base_url))?)
    }

    fn compose_document(&self, mail: &Mail, written: DocumentMail) -> anyhow::Result<Message> {
        let DocumentMail { sender, reply_to, subject, text, file_name, pdf } = written;
        let from = Mailbox::new(Some(one_line(&sender)), self.from.email.clone());
        let mut message = self.address(mail)?.from(from).subject(one_line(&subject));
        if let Some(address) = reply_to.and_then(|address| address.parse().ok()) {
            message = message.reply_to(Mailbox::new(None, address));
        }
        let attachment = Attachment::new(file_name).body(pdf, ContentType::parse("application/pdf")?);
        Ok(message
            .multipart(MultiPart::mixed().singlepart(SinglePart::plain(text)).singlepart(attachment))?)
    }
}

async fn claim(db: &Db) -> Result<Option<Mail>> {
    db.call("claim_mail").fetch_json().await
}

async fn wait_for_mail(db: &Db) -> Mail {
    loop {
        let due = async {
            db.call("queue_notice_mail").run().await?;
            claim(db).await
        };
        let pause = match due.await {
            Ok(Some(mail)) => return mail,
            Ok(None) => 1,
            Err(error) => {
                tracing::warn!(%error, "the outbox can't be read");
                10
            }
        };
        tokio::time::sleep(Duration::from_secs(pause)).await;
    }
}

/// The host of an address, if that is a full name. Mail servers distrust a greeting with anything less.
fn domain_of(url: &str) -> Option<String> {
    let host = Url::parse(url).ok()?.host_str()?.to_owned();
    (host.contains('.') && host.parse::<IpAddr>().is_err()).then_some(host)
}

/// The wait doubles from five seconds to an hour.
fn retry_delay_seconds(attempts: u32) -> i32 {
    (5 << attempts.saturating_sub(1).min(10)).min(3600)
}
