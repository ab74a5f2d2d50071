use super::log;
use crate::support::{Answer, TestApp};

const HEADER: &str = "Date,Start,End,Duration,Hours,Person,Email,Team,Client,Project,Task,Description,Tags,Billable,Transferred";
const LINKS: &str =
    "select distinct project, project_name(project_id) from entries where date < '2022-01-01' order by 1";

/// One hour of Mei's for each client and project.
fn file(day: &str, names: &[&str]) -> String {
    let row = |name: &&str| {
        format!("{day},,,1:00:00,1,Mei Tanaka,member@example.com,,{name},,{day} {name:.1},,Yes,No")
    };
    [HEADER.to_owned()].into_iter().chain(names.iter().map(row)).collect::<Vec<_>>().join("\n")
}

/// The name of the menu for a project's name.
fn menu(page: &Answer, project: &str) -> String {
    let (_, rest) = page.main().split_once(&format!("Project for {project}")).unwrap();
    rest.split_once("name=\"").unwrap().1.split('"').next().unwrap().to_owned()
}

#[tokio::test]
async fn an_import_links_by_name_creates_projects_and_remembers_choices() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let names = [
        "Tidewater Council,library ANNEX",
        "Lumen Pictures,Stage C",
        "Nobody,Acoustics",
        "Another,Library annex",
    ];
    let preview = adi.preview("studio", file("2021-03-01", &names)).await;
    let studio = app.sql("select id from projects where name = 'Studio B acoustics'").await;
    let choices = format!("{}=create&{}={studio}", menu(&preview, "Stage C"), menu(&preview, "Acoustics"));
    adi.confirm(&preview, &choices).await.ok();
    adi.confirm(&adi.preview("studio", file("2021-03-02", &names)).await, "").await.ok();
    let mut linked: Vec<String> =
        app.sql_as("adi", LINKS).await.unwrap().lines().map(str::to_owned).collect();
    linked.sort();
    assert_eq!(
        linked,
        ["Acoustics|Studio B acoustics", "Library annex|", "Stage C|Stage C", "library ANNEX|Library annex"]
    );
    assert_eq!(
        app.sql_as("adi", "select customer_name(customer_id) from projects where name = 'Stage C'")
            .await
            .unwrap(),
        "Lumen Pictures"
    );
    app.refuses_sql(&[(
        "adi",
        "update entries set project_id = '{move_project}' where id = '{mei_entry}' returning id",
    )])
    .await;
}

#[tokio::test]
async fn an_import_says_when_it_repeats_days_that_were_logged_here() {
    let app = TestApp::start().await;
    log(&app.sign_in("member").await, "2021-03-01", "1").await;
    let adi = app.sign_in("adi").await;
    adi.preview("studio", file("2021-03-02", &["C,P"])).await.lacks("may repeat");
    let preview = adi
        .preview("studio", file("2021-03-01", &["C,P"]))
        .await
        .says("1 row on days that Mei Tanaka logged");
    adi.confirm(&preview, "").await.ok().says("may repeat");
    // Marta does not approve Mei's weeks, so she learns nothing of them.
    app.sign_in("manager").await.preview("field", file("2021-03-01", &["C,Q"])).await.lacks("may repeat");
}

#[tokio::test]
async fn past_entries_are_linked_in_bulk_as_far_as_one_may_change_them() {
    let app = TestApp::start().await;
    let left = "select count(*) filter (where transfer_id is null) > 0, count(*) > 0 from entries
                where team_id = '{field_team}' and project = 'Façade survey' and project_id is null";
    let survey = app.sql("select id from projects where name = 'Façade survey'").await;
    for (account, expected) in [("manager", "f|t"), ("owner", "f|f")] {
        let client = app.sign_in(account).await;
        let page = client.get("/entries/links").await.ok();
        client
            .proceed(&page, "/api/entries/link", &format!("{}={survey}", menu(&page, "Façade survey")))
            .await;
        assert_eq!(app.sql(left).await, expected);
    }
    assert_eq!(app.sql("select count(*) from transfer_entries where is_changed").await, "0");
}

#[tokio::test]
async fn a_budget_tells_its_admins_once_at_each_level_and_old_scripts_keep_it() {
    let app = TestApp::start().await;
    let (mei, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    let project = "id={standards_project}&name=Drawing standards";
    mei.post("/api/projects/update", &format!("{project}&budget_hours=1,200")).await.is(422);
    mei.post("/api/projects/update", &format!("{project}&budget_hours=10")).await.ok();
    mei.post("/api/projects/update", project).await.ok();
    let line = app.sql("select id from team_members where name = 'Lucas Ferreira'").await;
    let waiting =
        "select event from notices where subject = 'budget_levels' and user_id = '{member}' and is_waiting";
    for (hours, expected) in
        [("7:59", ""), ("0:01", "budget_near"), ("1", "budget_near"), ("1:30", "budget_reached")]
    {
        let entry =
            format!("member_id={line}&date=2021-03-01&duration={hours}&project_id={{standards_project}}");
        adi.post("/api/entries/create", &entry).await.ok();
        assert_eq!(app.sql(waiting).await, expected);
    }
    // Mei sees the total, though none of these entries.
    mei.get("/projects/{standards_project}").await.says("105% of the budget").says("30 m over");
    mei.get("/inbox").await.says("use all of its budget");
    app.sign_in("ops").await.get("/projects/{standards_project}").await.ok().lacks("of the budget");
    app.refuses_sql(&[("ops", "select from project_seconds_by_day('{standards_project}')")]).await;

    let entry = app.sql("select id from entries where seconds = 5400 and date = '2021-03-01'").await;
    adi.post("/api/entries/update", &format!("id={entry}&date=2021-03-01&duration=0:30")).await.ok();
    mei.get("/projects/{standards_project}").await.says("95% of the budget");
}

#[tokio::test]
async fn the_report_and_a_task_add_up_what_was_approved() {
    let app = TestApp::start().await;
    let (mei, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    mei.post("/api/time/log", "date=2021-03-01&duration=10&project_id={member_task}").await.ok();
    mei.post("/api/time/log", "date=2021-03-02&duration=2&project_id={standards_project}").await.ok();
    mei.get("/tasks/{member_task}").await.says("By you 10 h");
    mei.post("/api/timesheets/submit", "week=2021-03-01").await.ok();
    adi.post("/api/timesheets/approve", "week=2021-03-01&user_id={member}").await.ok();
    adi.get("/tasks/{member_task}").await.says("In all 10 h");

    let rows = async |query: &str| {
        let export =
            adi.get(&format!("/entries/report/export?from=2021-03-01&to=2021-03-14&{query}")).await.ok();
        export.body.lines().skip(1).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(
        rows("per=week").await,
        "Mei Tanaka,,2021-03-01,12.00,10.00,40.00,25; Mei Tanaka,,2021-03-08,0.00,0.00,40.00,0"
    );
    assert_eq!(
        rows("by=project").await,
        "Drawing standards,,,2.00,0.00,,; Library annex,Tidewater Council,,10.00,10.00,,"
    );
    assert_eq!(
        rows("by=customer&per=month").await,
        "Tidewater Council,,2021-03-01,10.00,10.00,,; ,,2021-03-01,2.00,0.00,,"
    );
}
