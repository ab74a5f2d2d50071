//! The organization's choices about who watches whom.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Permission, refusal_in},
    error::{AppError, Result},
    http::{Done, FormPost, Post, Visit},
    input::{Field, parse},
    ui::{Card, Choice, Form, Page, PageHeader, Select},
    view_as::policy::{self, require_owner_in_person},
};

pub const PATH: &str = "/settings/oversight";
const SECOND_APPROVER: Field = Field::new("required", "Approving a proforma takes a second person");
const SEAL_MAIL: Field = Field::new("mail", "Mail me the audit log's seal each day");

#[server(endpoint = "organizations/second_approver", protocol = FormPost, input_derive = ())]
pub async fn require_second_approver(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let is_required = form.read(|f| f.required(SECOND_APPROVER, parse::yes_or_no))?;
    let mut tx = form.begin().await?;
    let save = sqlx::query!(
        "update organizations set needs_second_approver = $1 where id = current_org_id() returning id",
        is_required
    );
    save.fetch_one(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(PATH).saying("Saved."))
}

#[server(endpoint = "audit/mail_seal", protocol = FormPost, input_derive = ())]
pub async fn choose_seal_mail(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let mut tx = form.begin().await?;
    require_owner_in_person(&mut tx).await?;
    let is_wanted = form.read(|f| f.required(SEAL_MAIL, parse::yes_or_no))?;
    sqlx::query!("select set_wants_seal_mail($1)", is_wanted).execute(tx.conn()).await?;
    tx.commit().await?;
    let no_mail = is_wanted && !form.visit.site.settings.mail.is_on();
    Ok(Done::at(PATH)
        .saying("Saved.")
        .warnings(no_mail.then(|| "No mail server is set, so none is sent yet.".to_owned())))
}

fn yes_or_no(action: &'static str, field: Field, is_on: bool, hint: &'static str) -> AnyView {
    let choices = Choice::list(&[("no", "No"), ("yes", "Yes")]);
    view! {
        <Form id=field.name action>
            <Select field choices value=if is_on { "yes" } else { "no" } hint />
            <div class="actions"><button class="primary">"Save"</button></div>
        </Form>
    }
    .into_any()
}

pub async fn page(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Oversight";
    let mut tx = visit.begin().await?;
    let view_policy = policy::card(&mut tx).await?;
    let refusal = refusal_in(require_owner_in_person(&mut tx).await)?;
    let wants_seal =
        sqlx::query_scalar!(r#"select wants_seal_mail() as "wants!""#).fetch_one(tx.conn()).await?;
    let needs_second = tx.user.needs_second_approver();
    Ok(Page::new(TITLE, move || {
        let seal_hint = "A seal that is kept outside Vantage shows later whether anyone has changed the log.";
        let seal = match refusal {
            Some(refusal) => view! { <p>{seal_hint}</p> <p class="muted">{refusal}</p> }.into_any(),
            None => yes_or_no(ChooseSealMail::PATH, SEAL_MAIL, wants_seal, seal_hint),
        };
        let second_hint =
            "Nobody who drafted, changed or submitted it can then approve it, not in a view either.";
        view! {
            <PageHeader title=TITLE parent=("/settings".to_owned(), "Settings") />
            <div class="narrow stacked">
                {view_policy()}
                <Card title="Proformas">{yes_or_no(RequireSecondApprover::PATH, SECOND_APPROVER, needs_second, second_hint)}</Card>
                <Card title="Daily seal">{seal}</Card>
            </div>
        }
    }))
}
