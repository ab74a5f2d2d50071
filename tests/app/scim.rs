//! SCIM, with requests in the shapes that Entra ID and Okta send.

use serde_json::{Value, json};

use crate::support::{Answer, Client, TestApp};

const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

async fn provider<'a>(app: &'a TestApp, account: &str) -> Client<'a> {
    app.sign_in(account).await.new_token("").await
}

async fn patch(provider: &Client<'_>, path: &str, operation: Value) -> Answer {
    let body =
        json!({ "schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [operation] });
    provider.send_json("PATCH", &format!("/scim/v2/{path}"), body).await
}

async fn described(app: &TestApp, id: &str) -> String {
    app.sql(&format!(
        "select name, email, m.is_active, role_names(org_id, id), (select email from users where id = reports_to)
         from users u join memberships m on user_id = id where id = '{id}'"
    ))
    .await
}

#[tokio::test]
async fn entra_id_adds_changes_and_switches_off_a_person() {
    let app = TestApp::start().await;
    let entra = provider(&app, "admin").await;
    let search = "/scim/v2/Users?filter=userName eq \"Ann_Lee@tenant.example\"";
    assert_eq!(entra.get(search).await.ok().json()["totalResults"], 0);
    let ann = json!({
        "schemas": ["urn:ietf:params:scim:schemas:core:2.0:User", ENTERPRISE],
        "externalId": "0a21f0f2",
        "userName": "ann_lee@tenant.example",
        "active": true,
        "emails": [{ "primary": true, "type": "work", "value": "Ann@example.com" }],
        "meta": { "resourceType": "User" },
        "name": { "formatted": "Ann Lee", "familyName": "Lee", "givenName": "Ann" },
        "roles": [],
    });
    let made = entra.send_json("POST", "/scim/v2/Users", ann.clone()).await.is(201);
    assert_eq!(made.header("content-type"), "application/scim+json");
    let id = made.json()["id"].as_str().unwrap().to_owned();
    assert!(made.header("location").ends_with(&id));
    assert_eq!(described(&app, &id).await, "Ann Lee|ann@example.com|t|{viewer}|");
    assert_eq!(entra.get(search).await.json()["Resources"][0]["id"], *id);
    assert_eq!(
        entra.send_json("POST", "/scim/v2/Users", ann.clone()).await.is(409).json()["scimType"],
        "uniqueness"
    );

    let path = format!("Users/{id}");
    for operation in [
        json!({ "op": "Replace", "path": "emails[type eq \"work\"].value", "value": "ann.ray@example.com" }),
        json!({ "op": "Replace", "path": "name.familyName", "value": "Ray" }),
        json!({ "op": "Add", "path": format!("{ENTERPRISE}:manager"), "value": "{adi}" }),
        json!({ "op": "Replace", "path": "active", "value": "False" }),
    ] {
        patch(&entra, &path, operation).await.ok();
    }
    assert_eq!(described(&app, &id).await, "Ann Ray|ann.ray@example.com|f|{viewer}|adi@example.com");
    patch(&entra, &path, json!({ "op": "Remove", "path": format!("{ENTERPRISE}:manager") })).await.ok();
    assert_eq!(described(&app, &id).await, "Ann Ray|ann.ray@example.com|f|{viewer}|");

    entra.send(&format!("DELETE /scim/v2/{path}")).await.is(204);
    entra.get(&format!("/scim/v2/{path}")).await.is(404);
    let back = json!({ "userName": "ann.ray@example.com" });
    assert_eq!(entra.send_json("POST", "/scim/v2/Users", back).await.is(201).json()["id"], *id);
}

#[tokio::test]
async fn switching_off_ends_sign_ins_and_tokens_and_tells_an_administrator() {
    let app = TestApp::start().await;
    let (okta, adi) = (provider(&app, "admin").await, app.sign_in("adi").await);
    let program = adi.new_token("").await;
    patch(&okta, "Users/{adi}", json!({ "op": "replace", "value": { "active": false } })).await.ok();
    adi.get("/api/v1/me").await.is(401);
    program.get("/api/v1/me").await.is(401);
    // The token's own person did nothing by hand, so they are told too.
    for account in ["owner", "admin"] {
        let inbox = app.sign_in(account).await.get("/inbox").await.says("may have work to hand over");
        assert!(inbox.body.contains("Adi"));
    }
}

#[tokio::test]
async fn okta_replaces_a_user_and_its_password_is_not_taken() {
    let app = TestApp::start().await;
    let okta = provider(&app, "admin").await;
    let mut user = okta.get("/scim/v2/Users/{member}").await.ok().json();
    user["displayName"] = "Mei Sato".into();
    user["password"] = "walrus lantern quietly".into();
    okta.send_json("PUT", "/scim/v2/Users/{member}", user).await.ok().lacks("walrus");
    patch(&okta, "Users/{member}", json!({ "op": "add", "path": "name.familyName", "value": "Park" }))
        .await
        .ok();
    assert_eq!(described(&app, "{member}").await, "Mei Sato|member@example.com|t|{member}|adi@example.com");
    app.sign_in("member").await;
    let page = okta.get("/scim/v2/Users?startIndex=2&count=3").await.ok().json();
    assert_eq!((&page["startIndex"], &page["itemsPerPage"]), (&json!(2), &json!(3)));
}

#[tokio::test]
async fn a_group_is_a_role() {
    let app = TestApp::start().await;
    let entra = provider(&app, "owner").await;
    let roles = async || app.sql("select role_names('{firm}', '{member}')").await;
    let made =
        entra.send_json("POST", "/scim/v2/Groups", json!({ "displayName": "Site crew" })).await.is(201);
    let path = format!("Groups/{}", made.json()["id"].as_str().unwrap());
    let member = json!([{ "$ref": null, "value": "{member}" }]);
    patch(&entra, &path, json!({ "op": "Add", "path": "members", "value": member })).await.ok();
    patch(&entra, &path, json!({ "op": "Replace", "path": "displayName", "value": "Crew" })).await.ok();
    assert_eq!(roles().await, "{member,Crew}");
    patch(&entra, "Groups/{member_role}", json!({ "op": "Remove", "path": "members", "value": member }))
        .await
        .ok();
    assert_eq!(roles().await, "{Crew}");
    patch(&entra, &path, json!({ "op": "remove", "path": "members[value eq \"{member}\"]" })).await.ok();
    assert_eq!(roles().await, "{viewer}");
    let search = "/scim/v2/Groups?excludedAttributes=members&filter=displayName eq \"crew\"";
    entra.get(search).await.ok().says("Crew").lacks("members");
    entra.send(&format!("DELETE /scim/v2/{path}")).await.is(204);
    entra.send("DELETE /scim/v2/Groups/{member_role}").await.is(400);
}

#[tokio::test]
async fn the_rules_of_managing_access_hold_with_the_database_alone_too() {
    for is_deceived in [false, true] {
        let app = TestApp::start().await;
        let (admin, adi) = (provider(&app, "admin").await, provider(&app, "adi").await);
        let read_only = app.sign_in("admin").await.new_token("read_only=true").await;
        if is_deceived {
            app.deceive_guards().await;
        }
        let before = app.changes().await;
        let off = json!({ "op": "replace", "path": "active", "value": false });
        let join = json!({ "op": "add", "path": "members", "value": [{ "value": "{member}" }] });
        patch(&admin, "Users/{owner}", off.clone()).await.is(403);
        patch(&admin, "Users/{admin}", off.clone()).await.is(403);
        patch(&admin, "Users/{outsider}", off.clone()).await.is(404);
        patch(&admin, "Groups/{owner_role}", join).await.is(403);
        patch(&read_only, "Users/{member}", off.clone()).await.is(403);
        assert_eq!(patch(&adi, "Users/{member}", off).await.is(403).json()["status"], "403");
        adi.get("/scim/v2/Users").await.is(403);
        assert_eq!(app.changes().await, before);
    }
}
