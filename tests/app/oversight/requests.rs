use super::scope;
use crate::support::{Client, TestApp};

async fn ask(client: &Client<'_>, fields: &str) -> String {
    let made = client.post("/api/access_requests/create", &format!("{fields}&reason=R")).await.ok();
    format!("id={}", made.location().rsplit('/').next().unwrap())
}

#[tokio::test]
async fn from_the_closed_door_to_an_access_that_ends_by_itself() {
    let app = TestApp::start().await;
    let (mei, admin) = (app.sign_in("member").await, app.sign_in("admin").await);
    let door = mei.get("/invoices/{marker_invoice}").await.is(403).says("permission to see invoices");
    assert_eq!(door.main(), mei.get("/invoices/{nothing}").await.main());
    let form = mei.get(&door.attributes("href")[0]).await.says("For that you also ask to");
    let request =
        mei.submit(&form, "/api/access_requests/create", "hours=72&reason=Year end").await.header("location");
    admin.get("/inbox").await.says("Year end");

    let preview = admin.submit(&admin.get(&request).await, "/api/access_requests/approve", "hours=8").await;
    let preview = preview.says("Gains See invoices").says("ends by itself after 8 hours");
    assert_eq!(scope(&mei, "invoices.view").await, "");
    admin.proceed(&preview, "/api/access_requests/approve", "hours=8").await.says("Approved by Amara");
    mei.get("/invoices").await.ok();

    let pass = |hours| {
        format!(
            "update overrides set ends_at = ends_at - interval '{hours} hours';
             update access_requests set ends_at = ends_at - interval '{hours} hours', warn_at = warn_at - interval '{hours} hours';
             select sweep_ending_access()"
        )
    };
    app.sql(&pass(5)).await;
    mei.get("/inbox").await.lacks("will soon end");
    app.sql(&pass(2)).await;
    mei.get("/inbox").await.says("will soon end");
    app.sql(&pass(1)).await;
    assert_eq!([scope(&mei, "invoices.view").await, scope(&mei, "revenue.view").await], ["", ""]);
}

#[tokio::test]
async fn nobody_decides_their_own_prolongs_one_or_gives_what_they_lack() {
    let app = TestApp::start().await;
    let (admin, owner) = (app.sign_in("admin").await, app.sign_in("owner").await);
    let own = ask(&admin, "permission=transfers.view&scope=all&hours=2").await;
    admin.post("/api/access_requests/approve", &own).await.is(403).says("their own");
    owner.post("/api/access_requests/approve", &format!("{own}&hours=3")).await.is(422);
    let beyond = ask(&app.sign_in("adi").await, "permission=transfers.view&scope=all&hours=2").await;
    admin.post("/api/access_requests/approve", &beyond).await.is(403).says("can't give transfers.view");

    app.sql("update membership_roles set role_id = '{viewer_role}' where user_id = '{rian}'").await;
    let super_admins = ask(&app.sign_in("rian").await, "permission=audit.view&scope=all&hours=2").await;
    app.view_as("owner")
        .await
        .post("/api/access_requests/reject", &super_admins)
        .await
        .is(403)
        .says("their own");

    let (approved, rejected) = tokio::join!(
        owner.post("/api/access_requests/approve", &beyond),
        admin.post("/api/access_requests/reject", &beyond)
    );
    assert_eq!(approved.status + rejected.status, 200 + 409);
}

#[tokio::test]
async fn a_second_person_must_approve_a_proforma_and_a_view_is_no_way_round() {
    let app = TestApp::start().await;
    app.sign_in("admin").await.post("/api/organizations/second_approver", "required=yes").await.ok();
    let version = async || {
        app.sql("select 'id=' || id || '&version=' || version from proformas where id = '{draft_proforma}'")
            .await
    };
    app.view_as("owner").await.post("/api/proformas/submit", &version().await).await.ok();
    let approve = format!("POST /api/proformas/approve {}", version().await);
    let involved = [app.sign_in("owner").await, app.sign_in("rian").await, app.view_as("admin").await];
    involved[0]
        .get("/proforma-jo/{draft_proforma}")
        .await
        .says("takes a second person")
        .lacks("Approve proforma");
    for client in &involved {
        client.send(&approve).await.is(403).says("second person");
    }
    let decide = "select decide_proforma(id, version, null) from proformas where id = '{draft_proforma}'";
    app.refuses_sql(&[("rian", decide), ("owner", decide)]).await;
    app.sign_in("admin").await.send(&approve).await.ok();
}
