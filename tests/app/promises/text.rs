//! Awkward text goes through every field and file name, and comes back the same or is refused by name.

use std::collections::{BTreeSet, HashMap};

use vantage::list::SAVED_VIEWS_PATH;

use super::{
    assert_none,
    crawl::{Depth, crawl},
    dry_run::{self, Verdict},
    firm,
    offer::Offer,
    parity::sheets,
    tour::{some_offers, tours},
};
use crate::support::{Answer, Control, Smtp, TestApp, effort, unescape};

/// A formula, markup, quotes, an entity, wildcards, an emoji and right-to-left text, short enough for any name.
const AWKWARD: &str = "=1+1 <u x='y'>&amp; %_; 😀 שלום";
const MARKUP: &str = "<u x=";

/// They are used, and not kept as they were typed.
const NOT_KEPT: &[&str] = &[
    "sample of",
    "exceptions of",
    "of /api/glossary/try",
    "file of /api/glossary",
    "file of /api/profile",
    "file of /api/holidays/import",
    "file of /api/invoice_settings/logo",
    "file of /api/invitations/sheet",
    "file of /api/customers/import",
    "file of /api/projects/import",
    "file of /api/tasks/import",
];

/// Some of these must be refused, and any may be.
const HOSTILE: [&str; 3] = [AWKWARD, "a\"\\\r\nBcc: b\n\tc", "a\0b"];

fn hostile(control: &Control) -> [String; 4] {
    let too_long = "é".repeat(if control.kind == "textarea" { 50_001 } else { 5_001 });
    match &*control.kind {
        // A client can't put the others in a part's header.
        "file" => [AWKWARD.into(), "a\tb".into(), too_long, "..".into()],
        _ => [HOSTILE[0].into(), HOSTILE[1].into(), HOSTILE[2].into(), too_long],
    }
}

fn is_typed(control: &Control) -> bool {
    !["hidden", "button", "file", "select", "checkbox", "radio"].contains(&&*control.kind)
}

#[tokio::test(flavor = "multi_thread")]
async fn every_field_takes_it_or_refuses_it_by_name() {
    let app = super::start().await;
    let offers = some_offers(&app, 1).await;
    let clients: HashMap<_, _> = dry_run::begin(&app, firm()).await.into_iter().collect();
    let (mut problems, mut fields) = (Vec::new(), BTreeSet::new());
    for offer in &offers {
        for (at, control) in
            offer.form.controls.iter().enumerate().filter(|(_, control)| control.kind != "password")
        {
            // Of a table of inputs one row, and what every form carries once.
            let action = Some(&offer.form.action).filter(|_| !control.name.starts_with('_'));
            if !fields.insert((action, control.name.trim_end_matches(char::is_numeric))) {
                continue;
            }
            let field = format!("{} of {}", control.name, offer.form.action);
            let texts = hostile(control);
            for text in if is_typed(control) || effort::is_long_run() { &texts[..] } else { &texts[2..3] } {
                let answer = offer.with(at, text).send(&clients[offer.account]).await;
                let is_fine = match Verdict::of(&answer) {
                    Verdict::Invalid => {
                        // A line that gets its first text then lacks its other fields.
                        let is_blamed =
                            |name: &String| *name == control.name || control.name.ends_with(char::is_numeric);
                        !is_typed(control)
                            || answer.json()["fields"].as_object().unwrap().keys().any(is_blamed)
                    }
                    // Text is never taken with no limit, or with what can't be stored.
                    Verdict::Saved if control.kind.starts_with("text") => {
                        !text.contains(['\0', 'é'])
                            || field.starts_with("sample of")
                            || field == "text of /api/v1/scripts"
                    }
                    Verdict::Saved | Verdict::Idle => true,
                    Verdict::Refused(404) => control.name.ends_with("id"),
                    Verdict::Other(409) => control.kind == "hidden",
                    _ => false,
                };
                if !is_fine {
                    problems.push(format!("{field} with {text:.5}: {} {:.200}", answer.status, answer.body));
                }
            }
        }
    }
    println!("count: {} fields", fields.len());
    assert_none(problems);
}

#[tokio::test(flavor = "multi_thread")]
async fn every_filter_takes_it_or_refuses_it_by_name() {
    let app = super::start().await;
    let (rian, mut problems, mut tried) = (app.sign_in("rian").await, Vec::new(), BTreeSet::new());
    for link in &tours().await[0].links {
        let Some((path, query)) = link.split_once('?') else { continue };
        for (name, _) in form_urlencoded::parse(query.as_bytes()).chain([("after".into(), "".into())]) {
            // An export reads the same filter as its list.
            if (path.ends_with("/export") && !effort::is_long_run())
                || !tried.insert((super::endpoint_of(path), name.to_string()))
            {
                continue;
            }
            for text in HOSTILE.iter().step_by(effort::rounds(2, 1)) {
                let pair = form_urlencoded::Serializer::new(String::new()).append_pair(&name, text).finish();
                let answer = rian.get(&format!("{path}?{pair}&{query}")).await;
                if answer.status >= 500 || (answer.is_html() && answer.body.contains(MARKUP)) {
                    problems.push(format!("{path}?{pair}: {}", answer.status));
                }
            }
        }
    }
    println!("count: {} filters", tried.len());
    assert_none(problems);
}

/// Puts a numbered text in each field that will have it, and returns those that were saved, and the pages
/// that each form led to.
async fn save_everywhere(app: &TestApp) -> (Vec<(String, String)>, Vec<(String, Answer)>) {
    let mut clients = HashMap::new();
    for account in firm() {
        clients.insert(account, app.sign_in(account).await);
    }
    let (mut saved, mut pages, mut done, mut number) = (Vec::new(), Vec::new(), BTreeSet::new(), 1000);
    let is_free = |control: &Control| {
        ["text", "textarea", "file"].contains(&&*control.kind) && control.choices.is_empty()
    };
    for offer in some_offers(app, usize::MAX).await {
        // A step on a row can be taken once, so another of its offers may be needed.
        if done.contains(&offer.form.action) || offer.form.action.contains("view_as") {
            continue;
        }
        let mut texts = HashMap::new();
        for (at, control) in offer.form.controls.iter().enumerate().filter(|(_, control)| is_free(control)) {
            number += 1;
            let ending = match &*control.kind {
                "textarea" => " \"\\\nnext".into(),
                "file" => format!(".{}", control.value.as_ref().unwrap().rsplit('.').next().unwrap()),
                _ => " \"\\".to_owned(),
            };
            texts.insert(at, format!("{AWKWARD} {number}{ending}"));
        }
        while !texts.is_empty() {
            let mut typed: Offer =
                texts.iter().fold(offer.clone(), |typed, (at, text)| typed.with(*at, text));
            typed.form.controls.retain(|control| control.name != "version");
            let answer = typed.send(&clients[offer.account]).await;
            assert!(answer.status < 500, "{offer}: {}", answer.body);
            if answer.status <= 201 {
                let names = |at: usize| format!("{} of {offer}", offer.form.controls[at].name);
                saved.extend(texts.into_iter().map(|(at, text)| (names(at), text)));
                if let Some(next) = answer.json()["location"].as_str() {
                    let page = clients[offer.account].get(next).await;
                    // A private view shows only in its author's menu.
                    let menu =
                        page.attributes("href").into_iter().find(|link| link.starts_with(SAVED_VIEWS_PATH));
                    if let Some(menu) = menu.filter(|_| offer.form.action.contains("saved_views")) {
                        pages.push((menu.clone(), clients[offer.account].get(&menu).await));
                    }
                    pages.push((next.to_owned(), page));
                }
                done.insert(offer.form.action.clone());
                break;
            }
            let before = texts.len();
            texts.retain(|at, _| answer.json()["fields"].get(&offer.form.controls[*at].name).is_none());
            if texts.len() == before {
                break;
            }
        }
    }
    saved.retain(|(field, _)| !NOT_KEPT.iter().any(|part| field.contains(part)));
    (saved, pages)
}

/// The texts of an answer, as the program that opens it reads them, or what is wrong with it.
fn read_back(answer: &Answer) -> Result<String, String> {
    let kind = answer.header("content-type");
    if answer.status >= 500 {
        Err(answer.status.to_string())
    } else if answer.is_html() {
        if answer.body.contains(MARKUP) { Err("markup".into()) } else { Ok(unescape(&answer.body)) }
    } else if kind.starts_with("text/csv") {
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(&*answer.bytes);
        let cells: Vec<String> = reader
            .records()
            .flat_map(|row| row.unwrap().iter().map(String::from).collect::<Vec<_>>())
            .collect();
        if cells.iter().any(|cell| cell.starts_with('=')) {
            Err("a formula".into())
        } else {
            Ok(cells.join("\n"))
        }
    } else if kind.contains("spreadsheetml") {
        let xml = sheets(&answer.bytes);
        if xml.contains("<f>") || xml.contains(MARKUP) {
            Err("a formula or markup".into())
        } else {
            Ok(unescape(&xml))
        }
    } else if kind == "application/pdf" {
        pdf_extract::extract_text_from_mem(&answer.bytes).map_err(|error| error.to_string())
    } else {
        Ok(String::new())
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn what_was_saved_is_stored_whole_and_stays_text_in_every_page_export_and_mail() {
    let (smtp, app) = Smtp::with_app().await;
    let app = super::staged(app).await;
    let (saved, pages) = save_everywhere(&app).await;
    println!("count: {} texts saved", saved.len());
    assert!(saved.len() > 50, "{saved:#?}");

    let tables = "select format('select to_jsonb(t) from %I t;', tablename) from pg_tables where schemaname = 'public'";
    let stored = app.sql(&app.sql(tables).await).await;
    let is_stored = |text: &str| stored.contains(serde_json::to_string(text).unwrap().trim_matches('"'));
    let mut problems: Vec<String> = saved
        .iter()
        .filter(|(_, text)| !is_stored(text))
        .map(|(field, _)| format!("{field} is not stored whole"))
        .collect();

    let (rian, mut shown) = (app.sign_in("rian").await, String::new());
    for (link, answer) in pages.into_iter().chain(crawl(&rian, Depth::of_this_run()).await) {
        match read_back(&answer) {
            Ok(text) => shown += &text,
            Err(fault) => problems.push(format!("{link}: {fault}")),
        }
    }
    let unseen = saved.iter().filter(|(_, text)| is_stored(text) && !shown.contains(text));
    problems.extend(unseen.map(|(field, _)| format!("{field} is shown whole nowhere")));
    assert_none(problems);

    // A PDF breaks lines, and has right-to-left text in the order of its glyphs.
    let (left_to_right, _) = AWKWARD.split_once(" 😀").unwrap();
    let draft = app.sql("select id from invoices where (org_id, status) = ('{firm}', 'draft') limit 1").await;
    app.sql(&format!("update invoice_lines set description = $${AWKWARD}$$ where invoice_id = '{draft}'"))
        .await;
    let paper = read_back(&rian.get(&format!("/invoices/{draft}/pdf")).await.ok()).unwrap();
    assert!(paper.contains(left_to_right) && paper.contains('😀'), "{paper}");

    app.sql(&format!(
        "update users set name = $${AWKWARD}$$; update organizations set name = $${AWKWARD}$$;
         update memberships set wants_mail = true; update notices set is_to_mail = true, at = now() - interval '1 hour'"
    ))
    .await;
    smtp.deliver(&app).await;
    rian.post("/api/invitations/create", "emails=new@example.com").await.ok();
    rian.post("/api/tasks/create", "title=T&assignee_id={member}").await.ok();
    app.sql("update notices set at = now() - interval '1 hour'").await;
    let mails = smtp.deliver(&app).await;
    assert_eq!(mails.len(), 2);
    for mail in mails {
        let (headers, body) = mail.split_once("\n\n").unwrap();
        assert!(headers.is_ascii() && headers.contains("Content-Type: text/plain"), "{mail}");
        assert!(body.starts_with(AWKWARD), "{mail}");
    }
}
