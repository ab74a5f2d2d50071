use chrono::Utc;
use leptos::{prelude::*, server_fn::ServerFn};
use serde_json::Value;

use super::{
    actions::{CreateToken, RevokeToken},
    model::{EXPIRES_ON, NAME, PERMISSION, READ_ONLY, Token, USUAL_DAYS},
    store,
};
use crate::{
    access::{Acting, EffectiveUser, Permission},
    api::REFERENCE_PATH,
    db::Paged,
    error::Result,
    format,
    http::{Shown, TOKEN_PREFIX, Visit},
    input::{Field, parse},
    islands::CopyButton,
    list::{Listing, Sort},
    ui::{
        Badge, Card, Checkbox, CheckboxGroup, Choice, Confirm, Disclosure, Empty, Form, Hidden, Input, Page,
        PageHeader, Pager, Table, Tone,
    },
};

const PERSON: Field = Field::new("person", "Person");

async fn load(tx: &mut Acting, visit: &Visit, only: Option<uuid::Uuid>) -> Result<Paged<Token>> {
    let (listing, person) =
        visit.query.read(|f| (Listing::read(f, &[Sort::NEWEST]), f.optional(PERSON, parse::id)))?;
    store::list(&tx.user, &listing, only.or(person)).page(tx).await
}

pub async fn mine(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let tokens = load(&mut tx, &visit, Some(user.id())).await?;
    Ok(Page::new("Tokens", move || {
        let form = match store::guard_create(&user) {
            Ok(()) => new_token_form(&user),
            Err(refusal) => view! { <p class="muted">{refusal.to_string()}</p> }.into_any(),
        };
        let list = table(tokens, &user, false);
        let lead = "With a token, a program acts as you in this organization.";
        view! {
            <PageHeader title="Tokens" lead parent=("/profile".to_owned(), "Profile")>
                <a class="button" href=REFERENCE_PATH>"API reference"</a>
            </PageHeader>
            <Card title="Active tokens">{list}</Card>
            <Card title="New token">{form}</Card>
        }
    }))
}

pub async fn of_members(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Members' tokens";
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let tokens = load(&mut tx, &visit, None).await?;
    Ok(Page::new(TITLE, move || {
        let list = table(tokens, &user, true);
        let lead = "People make these on their profiles. Deactivating someone revokes theirs.";
        view! {
            <PageHeader title=TITLE lead parent=("/settings/users".to_owned(), "Users") />
            <Card title="Active tokens">{list}</Card>
        }
    }))
}

fn table(Paged { items, next }: Paged<Token>, user: &EffectiveUser, names_people: bool) -> AnyView {
    if items.is_empty() {
        return view! { <Empty title="No tokens">"A script or another system needs one to use the API."</Empty> }.into_any();
    }
    let rows: Vec<AnyView> = items.into_iter().map(|token| row(token, user, names_people)).collect();
    view! { <Table columns=&["Token", "May", "Last used", "Last day", ".Revoke"]>{rows}</Table> <Pager next /> }.into_any()
}

fn row(token: Token, user: &EffectiveUser, names_people: bool) -> AnyView {
    let Token { id, person, name, ending, permissions, is_read_only, expires_at, last_used_at, can_revoke } =
        token;
    let zone = user.time_zone();
    let whose = if names_people { format!("{person} · ") } else { String::new() };
    let question = format!("Revoke “{name}”?");
    let revoke = (can_revoke && !user.is_viewing_as()).then(|| {
        view! {
            <Confirm id=format!("revoke-{id}") action=RevokeToken::PATH button="Revoke" question answer="Revoke it">
                <Hidden name="id" value=id />
                <p>"Whatever uses it stops working at once. This can't be undone."</p>
            </Confirm>
        }
    });
    view! {
        <tr id=id.to_string()>
            <td class="lead"><bdi>{name}</bdi> <small><bdi>{format!("{whose}{TOKEN_PREFIX}…{ending}")}</bdi></small></td>
            <td data-label="May">
                {if is_read_only { "Read" } else { "Read and write" }}
                <small>{permissions.map_or("With every permission of its person".to_owned(), |keys| keys.join(", "))}</small>
            </td>
            <td data-label="Last used">{last_used_at.map_or("Never".to_owned(), |at| format::moment(at, zone))}</td>
            <td data-label="Last day">
                {format::end(expires_at, zone)}
                {(expires_at <= Utc::now()).then(|| view! { " " <Badge text="Expired" tone=Tone::Bad /> })}
            </td>
            <td><div class="actions end">{revoke}</div></td>
        </tr>
    }
    .into_any()
}

fn new_token_form(user: &EffectiveUser) -> AnyView {
    let held = Permission::ALL.iter().filter(|permission| user.has_permission(**permission));
    let choices: Vec<Choice> =
        held.map(|permission| Choice::new(permission.key(), permission.title())).collect();
    let last_day = (user.today() + USUAL_DAYS).to_string();
    view! {
        <Form id="new-token" action=CreateToken::PATH>
            <div class="fields">
                <Input field=NAME hint="What uses it. The audit log shows this." />
                <Input field=EXPIRES_ON kind="date" value=last_day hint="Up to a year ahead." />
            </div>
            <Checkbox field=READ_ONLY checked=true />
            <Disclosure title="Cut it down to some permissions">
                <CheckboxGroup field=PERMISSION choices />
                <p class="hint">"With none ticked, it holds whatever you hold. With some, it has none of your project roles."</p>
            </Disclosure>
            <div class="actions"><button class="primary">"Create token"</button></div>
        </Form>
    }
    .into_any()
}

pub struct ShownToken(pub String);

impl Shown for ShownToken {
    fn page(&self, back: String) -> Page {
        const TITLE: &str = "Your new token";
        let text = self.0.clone();
        Page::new(TITLE, move || {
            view! {
                <PageHeader title=TITLE lead="Send it in the header “Authorization: Bearer …”." />
                <section class="card">
                    <p class="callout">"Copy it now: this page is shown only once. Keep it as safe as a password."</p>
                    <p class="secret"><code>{text.clone()}</code> <CopyButton text /></p>
                    <div class="actions"><a class="button primary" href=back>"Done"</a></div>
                </section>
            }
        })
    }

    fn json(&self) -> (&'static str, Value) {
        ("token", self.0.clone().into())
    }
}
