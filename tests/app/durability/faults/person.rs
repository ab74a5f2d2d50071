//! Someone who works on through the faults. Each answer that they get is judged here.

use reqwest::{
    Method, RequestBuilder,
    multipart::{Form, Part},
};

use super::server::Server;
use crate::{
    durability::{PATIENCE, until},
    support::{Answer, PASSWORD},
};

/// Why a request got no proper answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// A 503 that says to try again, so nothing may have been saved.
    TurnedAway,
    /// A 503 that says that the commit's answer was lost.
    MaybeSaved,
    /// The server was killed.
    NoAnswer,
}

pub type Reply = Result<Answer, Failure>;

pub struct Person<'a> {
    server: &'a Server,
    http: reqwest::Client,
    pub is_browser: bool,
}

impl<'a> Person<'a> {
    pub async fn signed_in(server: &'a Server, account: &str) -> Self {
        let http = reqwest::Client::builder()
            .no_proxy()
            .cookie_store(true)
            .redirect(reqwest::redirect::Policy::none())
            .timeout(PATIENCE);
        let person = Self { server, http: http.build().unwrap(), is_browser: false };
        person.sign_in(account).await.unwrap().ok();
        person
    }

    pub async fn sign_in(&self, account: &str) -> Reply {
        self.post("/api/sign_in", &[("email", &format!("{account}@example.com")), ("password", PASSWORD)])
            .await
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send(Method::GET, path, |request| request).await
    }

    /// A browser must get its `body` back with a 503.
    pub async fn post(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let typed = fields.iter().find(|(name, _)| *name == "body").map_or("", |(_, text)| text);
        self.judge(path, self.exchange(Method::POST, path, |request| request.form(fields)).await?, typed)
    }

    pub async fn upload(&self, path: &str, (field, id): (&str, &str), name: &str, bytes: Vec<u8>) -> Reply {
        let file = Part::bytes(bytes).file_name(name.to_owned());
        let form = Form::new().text(field.to_owned(), id.to_owned()).part("file", file);
        self.send(Method::POST, path, |request| request.multipart(form)).await
    }

    async fn send(
        &self,
        method: Method,
        path: &str,
        fill: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Reply {
        self.judge(path, self.exchange(method, path, fill).await?, "")
    }

    async fn exchange(
        &self,
        method: Method,
        path: &str,
        fill: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Reply {
        until("the server is back", async || self.server.url().is_some()).await;
        let url = self.server.url().unwrap();
        let accept = if self.is_browser { "text/html" } else { "application/json" };
        let request = fill(self.http.request(method, format!("{url}{path}")).header("accept", accept));
        let answer = async {
            let response = request.send().await?;
            let (status, headers) = (response.status().as_u16(), response.headers().clone());
            let body = response.text().await?;
            Ok(Answer { status, headers, body, bytes: Vec::new() })
        };
        answer.await.map_err(|error: reqwest::Error| {
            let was_killed = self.server.url() != Some(url);
            assert!(was_killed && !error.is_timeout(), "{path} got no answer from a live server: {error:?}");
            Failure::NoAnswer
        })
    }

    fn judge(&self, path: &str, answer: Answer, typed: &str) -> Reply {
        let is_signed_out = answer.status == 401 || answer.header("location").starts_with("/sign-in");
        assert!(!is_signed_out, "someone was signed out");
        if answer.status < 500 {
            return Ok(answer);
        }
        let answer = answer.is(503).lacks("not saved").lacks("othing was saved");
        let is_page = answer.header("content-type").starts_with("text/html");
        if self.is_browser {
            assert!(is_page, "{}", answer.body);
            assert!(answer.body.contains(typed), "“{typed}” is lost: {}", answer.text());
        } else if path.starts_with("/api/") {
            assert!(answer.json()["message"].is_string());
        }
        if answer.body.contains("may or may not have been saved") {
            return Err(Failure::MaybeSaved);
        }
        answer.says("reach its database");
        Err(Failure::TurnedAway)
    }
}
