//! A mail server on loopback that keeps what it is given.

use std::sync::{Arc, Mutex};

use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
};
use vantage::{http::Settings, mail::Mailer};

use super::TestApp;

#[derive(Default)]
struct State {
    received: Vec<String>,
    refusal: Option<&'static str>,
}

pub struct Smtp {
    pub url: String,
    state: Arc<Mutex<State>>,
}

impl Smtp {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let smtp = Self { url: format!("smtp://{}", listener.local_addr().unwrap()), state: Arc::default() };
        let state = smtp.state.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(converse(stream, state.clone()));
            }
        });
        smtp
    }

    /// With an app that sends to it.
    pub async fn with_app() -> (Self, TestApp) {
        let smtp = Self::start().await;
        let app = TestApp::start_with(Settings { mail: smtp.settings(), ..Settings::default() }).await;
        (smtp, app)
    }

    fn settings(&self) -> vantage::mail::Settings {
        vantage::mail::Settings {
            smtp_url: Some(self.url.clone()),
            mail_from: Some("vantage@example.com".into()),
        }
    }

    /// The reply to every recipient from now on.
    pub fn refuse(&self, reply: Option<&'static str>) {
        self.state.lock().unwrap().refusal = reply;
    }

    /// What has arrived since the last call.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.state.lock().unwrap().received)
    }

    /// Lets the app send what is due.
    pub async fn deliver(&self, app: &TestApp) -> Vec<String> {
        Mailer::new(&self.settings(), &app.url).unwrap().unwrap().send_due(&app.db).await.unwrap();
        self.take()
    }

    /// The token in the one mail that is due.
    pub async fn token(&self, app: &TestApp) -> String {
        let mails = self.deliver(app).await;
        assert_eq!(mails.len(), 1, "{mails:?}");
        token_in(&mails[0])
    }
}

pub fn token_in(text: &str) -> String {
    text.split_once("?token=").unwrap().1[..64].to_owned()
}

/// With its body as a mail program shows it.
fn decoded(mail: &str) -> String {
    let (headers, body) = mail.split_once("\n\n").unwrap();
    if !headers.contains("Content-Transfer-Encoding: quoted-printable") {
        return mail.to_owned();
    }
    let escape = regex::bytes::Regex::new("=(\n|[0-9A-F]{2})").unwrap();
    let bytes = escape.replace_all(body.as_bytes(), |found: &regex::bytes::Captures| {
        hex::decode(&found[1]).unwrap_or_default()
    });
    format!("{headers}\n\n{}", String::from_utf8_lossy(&bytes))
}

async fn converse(mut stream: TcpStream, state: Arc<Mutex<State>>) -> std::io::Result<()> {
    let (reader, mut writer) = stream.split();
    let mut lines = BufReader::new(reader).lines();
    writer.write_all(b"220 ready\r\n").await?;
    while let Some(command) = lines.next_line().await? {
        let reply = match command.get(..4) {
            Some("RCPT") => state.lock().unwrap().refusal.unwrap_or("250 ok"),
            Some("DATA") => {
                writer.write_all(b"354 go on\r\n").await?;
                let mut mail = String::new();
                while let Some(line) = lines.next_line().await?.filter(|line| line != ".") {
                    mail += &format!("{line}\n");
                }
                state.lock().unwrap().received.push(decoded(&mail));
                "250 queued"
            }
            Some("QUIT") => "221 bye",
            _ => "250 ok",
        };
        writer.write_all(format!("{reply}\r\n").as_bytes()).await?;
    }
    Ok(())
}
