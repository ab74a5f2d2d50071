//! What each built-in role gets for each action. A change of policy shows as a diff of the snapshot.

use crate::support::TestApp;

const ACCOUNTS: [&str; 12] = [
    "rian",
    "owner",
    "admin",
    "adi",
    "manager",
    "member",
    "executive",
    "ops",
    "finance",
    "viewer",
    "regulator",
    "outsider",
];

/// Run in order on one database an account, so what destroys comes last.
const ACTIONS: &[(&str, &str)] = &[
    ("open the dashboard", "GET /"),
    ("open the profile", "GET /profile"),
    ("open the switcher", "GET /view-as"),
    ("list entries", "GET /entries"),
    ("see Mei's entry", "GET /entries/{mei_entry}"),
    ("see a Studio entry", "GET /entries/{studio_entry}"),
    ("see a Field entry", "GET /entries/{field_entry}"),
    ("see another firm's entry", "GET /entries/{foreign_entry}"),
    ("comment on Mei's entry", "POST /api/comments/create entry_id={mei_entry}&body=Hm"),
    ("comment on a Field entry", "POST /api/comments/create entry_id={field_entry}&body=Hm"),
    ("resolve on Mei's entry", "POST /api/comments/resolve id={mei_comment}"),
    ("add an entry for Mei", "POST /api/entries/create member_id={mei_line}&date=2026-01-05&duration=1"),
    ("edit Mei's entry", "POST /api/entries/update id={mei_entry}&date=2026-01-05&duration=1"),
    ("edit a Field entry", "POST /api/entries/update id={field_entry}&date=2026-01-05&duration=1"),
    ("edit a transferred entry", "POST /api/entries/update id={locked_entry}&date=2026-01-05&duration=1"),
    ("bulk edit both teams", "POST /api/entries/bulk_update id={studio_entry}&id={field_entry}&task=T"),
    ("open imports", "GET /import"),
    ("upload into Studio", "UPLOAD /api/imports/upload team_id={studio_team}"),
    ("open teams", "GET /team"),
    ("create a team", "POST /api/teams/create name=New"),
    ("create a team for Mei", "POST /api/teams/create name=Hers&owner_id={member}"),
    ("rename Studio", "POST /api/teams/update id={studio_team}&name=Atelier"),
    ("add a person to Field", "POST /api/team_members/create team_id={field_team}&name=N"),
    ("move Lucas to Field", "POST /api/team_members/update id={lucas_line}&team_id={field_team}&name=L"),
    ("open transfers", "GET /transfer"),
    ("download waiting hours", "GET /transfer/download"),
    ("download a transfer", "GET /transfer/{transfer}/download"),
    ("mark from a stale page", "POST /api/transfers/mark _shown=1:1"),
    ("delete a Studio entry", "POST /api/entries/delete id={studio_entry}"),
    ("delete a transferred entry", "POST /api/entries/delete id={locked_entry}"),
    ("delete Adi's batch", "POST /api/imports/delete id={studio_batch}"),
    ("delete a transferred batch", "POST /api/imports/delete id={locked_batch}"),
    ("undo a transfer", "POST /api/transfers/undo id={transfer}"),
    ("view as Adi", "POST /api/view_as/enter user_id={adi}"),
];

async fn grid(row_security: bool) -> String {
    let mut lines: Vec<String> = ACTIONS.iter().map(|(action, _)| format!("{action:<28}")).collect();
    let mut heading = " ".repeat(28);
    for account in ACCOUNTS {
        let app = TestApp::start().await;
        if !row_security {
            app.disable_row_security().await;
        }
        let client = app.sign_in(account).await;
        heading += &format!(" {account}");
        for (line, (_, request)) in lines.iter_mut().zip(ACTIONS) {
            let status = client.send(request).await.status;
            let cell = if status == 200 { "yes".to_owned() } else { status.to_string() };
            *line += &format!(" {cell:>width$}", width = account.len());
        }
        app.db.close().await;
    }
    format!("{heading}\n{}", lines.join("\n"))
}

#[tokio::test]
async fn each_role_gets_these_answers_and_the_first_wall_alone_gives_the_same() {
    let both_walls = grid(true).await;
    insta::assert_snapshot!("grid", both_walls);
    assert_eq!(grid(false).await, both_walls);
}
