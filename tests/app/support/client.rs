use std::sync::Arc;

use reqwest::{
    Method, RequestBuilder,
    cookie::{CookieStore, Jar},
    header::HeaderMap,
    multipart::{Form, Part},
};
use serde_json::{Value, json};

use super::TestApp;

/// Keeps cookies and follows no redirect. It is a script, unless a method says browser.
#[derive(Clone)]
pub struct Client<'a> {
    app: &'a TestApp,
    url: String,
    http: reqwest::Client,
    jar: Arc<Jar>,
    token: Option<String>,
}

impl<'a> Client<'a> {
    /// `address` is the loopback address that its requests come from.
    pub fn new(app: &'a TestApp, address: &str) -> Self {
        let jar = Arc::new(Jar::default());
        let http = reqwest::Client::builder()
            .no_proxy()
            .cookie_provider(jar.clone())
            .redirect(reqwest::redirect::Policy::none())
            .local_address(address.parse::<std::net::IpAddr>().unwrap());
        Self { app, url: app.url.clone(), http: http.build().unwrap(), jar, token: None }
    }

    /// The same browser, whose requests now reach another server. Cookies don't tell ports apart.
    pub fn at(&self, url: &str) -> Self {
        Self { url: url.to_owned(), ..self.clone() }
    }

    /// A program with this token, and no cookie.
    pub fn with_token(&self, token: &str) -> Self {
        Self { token: Some(token.to_owned()), jar: Arc::default(), http: bare_http(), ..self.clone() }
    }

    /// A program with a new token of this person's.
    pub async fn new_token(&self, fields: &str) -> Self {
        let made = self.post("/api/tokens/create", &format!("name=Sync&{fields}")).await.ok();
        self.with_token(made.json()["token"].as_str().unwrap())
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let request = self.http.request(method, format!("{}{}", self.url, self.app.fill(path)));
        self.token.iter().fold(request, RequestBuilder::bearer_auth)
    }

    pub fn json_request(&self, method: &str, path: &str, body: &Value) -> RequestBuilder {
        let request = self.request(method.parse().unwrap(), path);
        request.header("content-type", "application/json").body(self.app.fill(&body.to_string()))
    }

    pub async fn send_json(&self, method: &str, path: &str, body: Value) -> Answer {
        Answer::of(self.json_request(method, path, &body)).await
    }

    /// `fields` is `name=value&…`, with the values not encoded.
    pub fn form(&self, path: &str, fields: &str) -> RequestBuilder {
        let fields = self.app.fill(fields);
        let pairs: Vec<_> = fields.split('&').filter_map(|pair| pair.split_once('=')).collect();
        self.request(Method::POST, path).form(&pairs)
    }

    pub async fn get(&self, path: &str) -> Answer {
        Answer::of(self.request(Method::GET, path)).await
    }

    pub async fn post(&self, path: &str, fields: &str) -> Answer {
        Answer::of(self.form(path, fields)).await
    }

    /// `GET /path`, or `POST /path name=value&…`.
    pub async fn send(&self, request: &str) -> Answer {
        match request.splitn(3, ' ').collect::<Vec<_>>()[..] {
            ["GET", path] => self.get(path).await,
            ["POST", path] => self.post(path, "").await,
            ["POST", path, fields] => self.post(path, fields).await,
            [method @ ("PATCH" | "PUT" | "DELETE"), path] => self.send_json(method, path, json!({})).await,
            ["UPLOAD", path, fields] => {
                self.upload(path, fields, "hours.csv", super::fixture("imports/basic-toggl.csv")).await
            }
            _ => panic!("not a request: {request}"),
        }
    }

    pub async fn upload(&self, path: &str, fields: &str, name: &str, bytes: Vec<u8>) -> Answer {
        let fields = self.app.fill(fields);
        let pairs = fields.split('&').filter_map(|pair| pair.split_once('='));
        let form =
            pairs.fold(Form::new(), |form, (name, value)| form.text(name.to_owned(), value.to_owned()));
        Answer::of(
            self.request(Method::POST, path)
                .multipart(form.part("file", Part::bytes(bytes).file_name(name.to_owned()))),
        )
        .await
    }

    /// Uploads a file into a team, and returns its preview.
    pub async fn preview(&self, team: &str, bytes: impl Into<Vec<u8>>) -> Answer {
        let uploaded = self
            .upload("/api/imports/upload", &format!("team_id={{{team}_team}}"), "hours.csv", bytes.into())
            .await;
        self.get(&uploaded.ok().location()).await.ok()
    }

    /// Imports a preview as a script does, which waits for the end.
    pub async fn confirm(&self, preview: &Answer, fields: &str) -> Answer {
        let id = preview.hidden_fields("/api/imports/discard").pop().unwrap().1;
        self.post("/api/imports/confirm", &format!("id={id}&{fields}")).await
    }

    /// Submits, and follows the redirect.
    pub async fn proceed(&self, page: &Answer, action: &str, fields: &str) -> Answer {
        self.get(&self.submit(page, action, fields).await.is(303).header("location")).await.ok()
    }

    /// Posts a form of `page` as a browser does: its hidden fields, and then `fields`.
    pub async fn submit(&self, page: &Answer, action: &str, fields: &str) -> Answer {
        let typed = self.app.fill(fields);
        let mut pairs = page.hidden_fields(action);
        pairs.extend(
            typed
                .split('&')
                .filter_map(|pair| pair.split_once('='))
                .map(|(name, value)| (name.into(), value.into())),
        );
        Answer::of(self.request(Method::POST, action).header("accept", "text/html").form(&pairs)).await
    }

    pub async fn me(&self) -> Value {
        self.get("/api/v1/me").await.ok().json()
    }

    pub fn cookie(&self, name: &str) -> Option<String> {
        let cookies = self.jar.cookies(&self.app.url.parse().unwrap())?;
        cookies
            .to_str()
            .unwrap()
            .split("; ")
            .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
    }

    pub fn set_cookie(&self, name: &str, value: &str) {
        self.jar.add_cookie_str(
            &self.app.fill(&format!("{name}={value}; Path=/")),
            &self.app.url.parse().unwrap(),
        );
    }
}

fn bare_http() -> reqwest::Client {
    reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap()
}

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
    pub bytes: Vec<u8>,
}

impl Answer {
    pub async fn of(request: RequestBuilder) -> Self {
        let response = request.send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let bytes = response.bytes().await.unwrap().to_vec();
        Self { status, headers, body: String::from_utf8_lossy(&bytes).into_owned(), bytes }
    }

    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.is(200)
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.text().contains(words), "“{words}” is not in: {}", self.text());
        self
    }

    #[track_caller]
    pub fn lacks(self, words: &str) -> Self {
        assert!(!self.body.contains(words), "“{words}” is in: {}", self.text());
        self
    }

    pub fn header(&self, name: &str) -> String {
        self.headers.get_all(name).iter().map(|value| value.to_str().unwrap()).collect::<Vec<_>>().join("\n")
    }

    pub fn is_html(&self) -> bool {
        self.header("content-type").starts_with("text/html")
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    /// Where a script is told to go next.
    pub fn location(&self) -> String {
        self.json()["location"].as_str().unwrap().to_owned()
    }

    /// The page's own HTML, or the whole body of anything else.
    pub fn main(&self) -> &str {
        self.body
            .split_once("<main")
            .and_then(|(_, rest)| rest.split_once("</main>"))
            .map_or(&self.body, |(main, _)| main)
    }

    /// What a person reads in `main`.
    pub fn text(&self) -> String {
        let html = self.main().replace("<!--<() />-->", "");
        let words = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
        unescape(&words.collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// Every value of an attribute in `main`.
    pub fn attributes(&self, name: &str) -> Vec<String> {
        self.main()
            .split(&format!(" {name}=\""))
            .skip(1)
            .map(|rest| unescape(rest.split('"').next().unwrap()))
            .collect()
    }

    /// Of the first form that posts to `action`.
    pub fn hidden_fields(&self, action: &str) -> Vec<(String, String)> {
        let (_, form) = self
            .body
            .split_once(&format!("action=\"{action}\""))
            .unwrap_or_else(|| panic!("no form for {action}"));
        let inputs = form.split("</form>").next().unwrap().split("<input type=\"hidden\" name=\"").skip(1);
        let field = |input: &str| {
            let parts: Vec<&str> = input.split('"').collect();
            (parts[0].to_owned(), unescape(parts[2]))
        };
        inputs.map(field).collect()
    }
}

pub fn unescape(html: &str) -> String {
    html.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&#x27;", "'")
        .replace("&amp;", "&")
}
