//! The stored sums of entries, and the list that is read with their help.

use vantage::format;

use crate::support::{Client, TestApp};

const FREE_BILLED_HOURS: &str = "delete from invoices where hour_values is not null";

fn add_entry(date: &str, seconds: i32) -> String {
    format!(
        "insert into entries (team_id, member_id, date, seconds)
         values ('{{studio_team}}', '{{mei_line}}', '{date}', {seconds})"
    )
}

#[tokio::test]
async fn a_change_made_directly_in_sql_is_in_the_sums() {
    let app = TestApp::start().await;
    app.sql(FREE_BILLED_HOURS).await;
    assert_ne!(app.sql("select count(*) from entry_totals").await, "0");
    for change in [
        "select",
        "update entries set seconds = seconds + 7, billable = not billable where member_id = '{mei_line}'",
        "update entries set date = date - 400 where seconds % 2 = 1",
        "update entries set team_id = '{field_team}' where id = '{mei_entry}'",
        "update entries set import_id = null where id = '{field_entry}'",
        "update entries set transfer_id = null where id = '{locked_entry}'",
        "delete from imports where id = '{studio_batch}'",
        "truncate entries cascade",
    ] {
        app.sql(change).await;
        assert_eq!(app.wrong_entry_totals().await, "", "after {change}");
    }
}

#[tokio::test]
async fn a_restore_rebuilds_sums_that_were_wrong() {
    let (app, folder) = (TestApp::start().await, tempfile::tempdir().unwrap());
    app.sql(
        "delete from entry_totals where team_id = '{field_team}';
         update entry_totals set seconds = 1 where team_id = '{studio_team}';
         insert into entry_totals values ('{firm}', default, '{studio_team}', null, '1999-01-01', 1, 1, 1, 1)",
    )
    .await;
    assert_ne!(app.wrong_entry_totals().await, "");
    let file = folder.path().join("backup");
    vantage::db::backup::write(&mut app.owner().await, &file).await.unwrap();

    let empty = crate::support::Database::empty().await;
    let mut backup = vantage::db::backup::Backup::open(&file).unwrap();
    vantage::db::backup::restore(&mut empty.owner().await, &mut backup).await.unwrap();
    assert_eq!(TestApp::start_on(empty).await.wrong_entry_totals().await, "");
}

#[tokio::test]
async fn two_writers_of_one_day_neither_wait_nor_lose_a_second() {
    let app = TestApp::start().await;
    let add = |seconds| sqlx::raw_sql(sqlx::AssertSqlSafe(app.fill(&add_entry("2031-03-03", seconds))));
    let day = "select count(*), sum(seconds) from entry_totals where date = '2031-03-03'";
    let add_alone = async |seconds| {
        let mut tx = app.begin_as("adi").await;
        add(seconds).execute(&mut *tx).await.unwrap();
        tx.commit().await.unwrap();
    };
    add_alone(1).await;

    let mut first = app.begin_as("adi").await;
    add(20).execute(&mut *first).await.unwrap();
    add_alone(300).await;
    assert_eq!(app.sql(day).await, "2|301");
    first.commit().await.unwrap();
    assert_eq!(app.sql(day).await, "2|321");

    add_alone(4000).await;
    assert_eq!(app.sql(day).await, "1|4321");
}

async fn listed(client: &Client<'_>, first_page: &str) -> String {
    let (mut ids, mut next) = (Vec::new(), Some(first_page.to_owned()));
    while let Some(path) = next {
        let links = client.get(&path).await.ok().attributes("href");
        let id_in = |link: &String| link.strip_prefix("/entries/")?.get(..36)?.parse::<uuid::Uuid>().ok();
        ids.extend(links.iter().filter_map(id_in).map(|id| id.to_string()));
        next = links.into_iter().find(|link| link.starts_with("/entries?") && link.contains("after="));
    }
    ids.join("\n")
}

#[tokio::test]
async fn a_managers_list_and_totals_have_each_entry_once_however_it_is_in_reach() {
    let app = TestApp::start().await;
    // His team's, his own on another team, his uploads for that team, and both of the last. Some days hold a page.
    app.sql(
        "insert into team_members (org_id, id, team_id, name, user_id)
         values ('{firm}', '{nothing}', '{field_team}', 'Adi in the field', '{adi}');
         insert into entries (org_id, team_id, member_id, import_id, created_by, date, seconds, billable)
         select '{firm}', team::uuid, member::uuid, batch::uuid, '{adi}', date '2021-03-01' + n / a_day, 60 * n, n % 3 = 0
         from (values ('{studio_team}', '{mei_line}', null, 110, 60), ('{field_team}', '{nothing}', null, 60, 7),
                      ('{field_team}', '{omar_line}', '{studio_batch}', 40, 3),
                      ('{field_team}', '{nothing}', '{studio_batch}', 20, 1),
                      ('{field_team}', '{omar_line}', null, 30, 2)) ways (team, member, batch, rows, a_day),
              generate_series(1, rows) n",
    )
    .await;
    let (adi, march) = (app.sign_in("adi").await, "/entries?from=2021-03-01&to=2021-03-31");
    let his = "from entries where date between '2021-03-01' and '2021-03-31'";
    for (sort, direction) in [("newest", "desc"), ("oldest", "asc")] {
        let expected = format!("select id {his} order by date {direction}, id {direction}");
        assert_eq!(
            listed(&adi, &format!("{march}&sort={sort}")).await,
            app.sql_as("adi", &expected).await.unwrap()
        );
    }
    let total = async |condition: &str| {
        let seconds = app.sql_as("adi", &format!("select sum(seconds) {his} and {condition}")).await.unwrap();
        format::total(seconds.parse::<i64>().unwrap())
    };
    let page = adi.get(march).await.says(&format!(" {} in 230 entries", total("true").await));
    page.says(&format!(" {} billable", total("billable").await));
    let in_the_field = format!(" {} in 120 entries", total("team_id = '{field_team}'").await);
    adi.get(&format!("{march}&team={{field_team}}")).await.says(&in_the_field);
}
