//! A body that never ends is refused at every endpoint, by a server that has little memory to spare.

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use super::{assert_none, tour::some_offers};
use crate::support::Node;

const MEGABYTE: usize = 1 << 20;
/// What the sockets between the two may hold, beyond what the server has read.
const IN_TRANSIT: usize = 24 * MEGABYTE;
const LARGEST_FILE: usize = 100 * MEGABYTE;
const MEMORY_CAP: usize = 200 * MEGABYTE;

const MULTIPART: &str = "multipart/form-data; boundary=B";

/// A content type, and what the endless part follows.
const ENDLESS: &[(&str, &str)] = &[
    ("application/x-www-form-urlencoded", "name="),
    ("application/json", "{\"name\": \""),
    (MULTIPART, ""),
    (MULTIPART, "--B\r\nContent-Disposition: form-data; name=\""),
    (MULTIPART, "--B\r\nContent-Disposition: form-data; name=\"name\"\r\n\r\n"),
];

/// The status of the answer. After `most` bytes it falls silent, so a server that wants more answers 422 in the end.
async fn send_endlessly(
    node: &Node,
    cookie: &str,
    path: &str,
    (kind, start): (&str, &str),
    most: usize,
) -> Option<u16> {
    let mut stream = TcpStream::connect(node.address()).await.unwrap();
    let (mut reader, mut writer) = stream.split();
    let head = format!(
        "POST {path} HTTP/1.1\r\nHost: x\r\nCookie: vantage_session={cookie}\r\nContent-Type: {kind}\r\n\
         Content-Length: 9999999999\r\n\r\n{start}"
    );
    let send = async {
        let (filler, mut sent) = (vec![b'a'; MEGABYTE / 4], writer.write_all(head.as_bytes()).await);
        for _ in 0..most / filler.len() {
            if sent.is_ok() {
                sent = writer.write_all(&filler).await;
            }
        }
        std::future::pending().await
    };
    let mut line = [0; 12];
    tokio::select! {
        biased;
        read = reader.read_exact(&mut line) => read.ok().map(|_| String::from_utf8_lossy(&line[9..]).parse().unwrap()),
        never = send => never,
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn every_body_past_its_limit_is_refused_unread_under_a_memory_cap() {
    let app = super::start().await;
    let cookie = app.sign_in("rian").await.cookie("vantage_session").unwrap();
    let node = Node::start_capped(&app.database_url, MEMORY_CAP);
    let (mut problems, mut count) = (Vec::new(), 0);
    let posts = vantage::app::endpoints()
        .into_iter()
        .filter(|(method, path)| method == "POST" && !path.starts_with("/scim/"));
    for (index, (_, path)) in posts.enumerate() {
        let path = app.fill(&path.replace("{id}", "{nothing}"));
        // Each is read by the same code, so the quick run gives an endpoint one kind of body.
        let kinds = ENDLESS.iter().cycle().skip(index).take(crate::support::effort::rounds(1, ENDLESS.len()));
        for body in kinds {
            let status = send_endlessly(&node, &cookie, &path, *body, IN_TRANSIT).await;
            count += 1;
            if status != Some(413) {
                problems.push(format!("{path} with {body:?}: {status:?}"));
            }
        }
    }
    for offer in some_offers(&app, 1).await {
        let Some(file) = offer.form.controls.iter().find(|control| control.kind == "file") else { continue };
        let part =
            |name: &str, rest: &str| format!("--B\r\nContent-Disposition: form-data; name=\"{name}\"{rest}");
        let fields = offer.form.fields().into_iter().filter(|(name, _)| !name.starts_with('_'));
        let start: String = fields.map(|(name, value)| part(name, &format!("\r\n\r\n{value}\r\n"))).collect();
        let start = start + &part(&file.name, "; filename=\"a.txt\"\r\n\r\n");
        let cookie = app.sign_in(offer.account).await.cookie("vantage_session").unwrap();
        let status = send_endlessly(
            &node,
            &cookie,
            &offer.form.action,
            (MULTIPART, &start),
            LARGEST_FILE + IN_TRANSIT,
        )
        .await;
        count += 1;
        if status != Some(413) {
            problems.push(format!("the file of {offer}: {status:?}"));
        }
    }
    println!("count: {count} endless bodies");
    assert_none(problems);
}
