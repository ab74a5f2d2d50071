//! A view is exactly the person's own sign-in.

use std::{collections::HashSet, io::Read, sync::LazyLock};

use regex::Regex;
use vantage::{
    access::{Acting, effective_user},
    db::Mode,
    error::AppError,
};

use super::{
    assert_none,
    dry_run::Verdict,
    endpoint_of,
    tour::{Tour, addresses, some_offers, tours},
};
use crate::support::{Answer, Client, TestApp, effort, unzipped};

/// The banner, the context that it is drawn from, which `/api/v1/me` is compared for, the sign-in's own id,
/// and a timer's seconds.
static VIEWS_OWN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r#"(?s)<div class="banners">.*?<div class="shell">| data-props="[^"]*(real_user|sign_in)[^"]*"|data-seconds="\d+">[\d:]+"#,
    )
    .unwrap()
});

static CREDENTIALS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("(?s)<h2><bdi>(Your password|Your sign-ins|Account|Your second factors|Active tokens|New token|Sign-in|Allow a view|View policy|Daily seal|Try it)</bdi>.*?</section>").unwrap()
});

/// A view has nothing in its place.
static SIGN_ON: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?s)<section class="card"><header><h2><bdi>Single sign-on</bdi>.*?</section>"#).unwrap()
});

/// The sheets of a workbook, without the time that it was made.
pub fn sheets(workbook: &[u8]) -> String {
    let (mut archive, mut text) =
        (zip::ZipArchive::new(std::io::Cursor::new(workbook)).unwrap(), String::new());
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).unwrap();
        if part.name().unwrap().starts_with("xl/") {
            part.read_to_string(&mut text).unwrap();
        }
    }
    text
}

pub fn comparable(link: &str, answer: &Answer) -> String {
    let body = if answer.header("content-type").contains("spreadsheetml") {
        sheets(&answer.bytes)
    } else if link.starts_with("/audit/evidence/pack") && answer.status == 200 {
        let files = unzipped(&answer.bytes).unwrap().into_iter();
        files.map(|(_, bytes)| String::from_utf8(bytes).unwrap()).collect()
    } else if link == "/api/v1/me" {
        let mut me = answer.json();
        me.as_object_mut().unwrap().retain(|name, _| !name.contains("view") && name != "real_user");
        me.to_string()
    } else {
        let page = SIGN_ON.replace_all(&answer.body, "<!>");
        CREDENTIALS.replace_all(&VIEWS_OWN.replace_all(&page, ""), "").into_owned()
    };
    let headers = ["content-type", "content-disposition", "location"].map(|name| answer.header(name));
    format!("{} {headers:?} {body}", answer.status)
}

/// Where the two answers first part, if they do.
pub async fn difference(one: &Client<'_>, other: &Client<'_>, link: &str) -> Option<String> {
    let read = async |client: &Client<'_>| comparable(link, &client.get(link).await);
    let (before, seen) = (read(one).await, read(other).await);
    // A page that tells the time may have moved on between the two.
    if seen == before || seen == read(one).await {
        return None;
    }
    Some(parting(&before, &seen))
}

pub fn parting(one: &str, other: &str) -> String {
    let same = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let from_there = |text: &str| text.chars().skip(same.saturating_sub(60)).take(200).collect::<String>();
    format!("\n  {}\n  {}", from_there(one), from_there(other))
}

async fn view_in_their_organization<'a>(app: &'a TestApp, own: &Client<'_>, terms: &str) -> Client<'a> {
    let (me, rian) = (own.me().await, app.sign_in("rian").await);
    let id = |of: &str| me[of]["id"].as_str().unwrap();
    rian.post("/api/organizations/switch", &format!("id={}", id("organization"))).await.ok();
    rian.post("/api/view_as/enter", &format!("user_id={}&{terms}", id("user"))).await.ok();
    rian
}

#[tokio::test(flavor = "multi_thread")]
async fn every_page_export_and_json_route_is_the_same_in_a_view() {
    let (app, everyones) = (super::start().await, addresses().await);
    app.stop_recording_events().await;
    let mut pairs = Vec::new();
    for tour in tours().await.iter().filter(|tour| tour.account != "rian") {
        let own = app.sign_in(tour.account).await;
        pairs.push((tour, view_in_their_organization(&app, &own, "").await, own));
    }
    let compare = async |(tour, view, own): &(&Tour, Client<'_>, Client<'_>)| {
        let mut outcomes = Vec::new();
        // Their own address of each endpoint if they have one, and else one that is refused them.
        let mut endpoints = HashSet::new();
        let links = tour.links.iter().chain(&everyones);
        for link in links.filter(|link| endpoints.insert(endpoint_of(link)) || effort::is_long_run()) {
            let difference = difference(own, view, link).await;
            outcomes.push(difference.map(|difference| format!("{} at {link}: {difference}", tour.account)));
        }
        outcomes
    };
    let outcomes = super::two_at_a_time(pairs.iter().map(compare)).await.concat();
    println!("count: {} answers compared", outcomes.len());
    assert_none(outcomes.into_iter().flatten());
}

#[tokio::test(flavor = "multi_thread")]
async fn every_form_that_a_person_may_send_is_refused_in_a_look_only_view() {
    let app = super::start().await;
    let offers = some_offers(&app, 1).await;
    let mut views = std::collections::HashMap::new();
    for account in super::firm() {
        views.insert(
            account,
            view_in_their_organization(&app, &app.sign_in(account).await, "look_only=true").await,
        );
    }
    let (before, mut accepted) = (app.changes().await, Vec::new());
    for offer in &offers {
        let answer = offer.send(&views[offer.account]).await;
        if Verdict::of(&answer) != Verdict::Refused(403) {
            accepted.push(format!("{offer} gave {}", answer.status));
        }
    }
    assert_none(accepted);
    assert_eq!(app.changes().await, before);
}

#[tokio::test]
async fn with_no_guard_the_database_refuses_a_look_only_views_write_to_any_table() {
    let app = super::start().await;
    view_in_their_organization(&app, &app.sign_in("owner").await, "look_only=true").await;
    let session = app.sql("select encode(token_hash, 'hex') from sessions where user_id = '{rian}'").await;
    let owner = app.fill("{owner}").parse().ok();
    let user = effective_user(&app.db, &hex::decode(session).unwrap(), owner).await.unwrap().unwrap();
    let user = std::sync::Arc::new(user);
    let writes = "
        select format(case kind when 'delete' then 'delete from %1$I' when 'update' then 'update %1$I set %2$I = default'
                                else 'insert into %1$I (%2$I) values (default)' end, table_name, min(column_name))
        from (select table_name, column_name, lower(privilege_type) from information_schema.column_privileges
              where grantee = 'vantage_app'
              union select table_name, null, lower(privilege_type) from information_schema.table_privileges
              where grantee = 'vantage_app') granted (table_name, column_name, kind)
        where kind <> 'select' group by table_name, kind
        union all select $$select record_event('export', 'entries', null)$$";
    let writes = app.sql(writes).await;
    assert!(writes.lines().count() > 50, "{writes}");
    for write in writes.lines() {
        let mut tx = Acting::begin(&app.db, user.clone(), Mode::ReadWrite).await.unwrap();
        let error =
            sqlx::raw_sql(sqlx::AssertSqlSafe(write.to_owned())).execute(tx.conn()).await.unwrap_err();
        assert_eq!(AppError::from(error), AppError::look_only(), "{write}");
    }
}
