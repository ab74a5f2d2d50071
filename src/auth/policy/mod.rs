//! What an organization demands of sign-ins: a second factor or single sign-on, an idle limit, and asking again.

use leptos::{prelude::*, server_fn::ServerFn};
use serde::Deserialize;
use sqlx::types::Json;
use uuid::Uuid;

use super::pickers;
use crate::{
    access::{Acting, Permission, Requirement},
    error::{AppError, Result},
    format,
    http::{Done, FormPost, Post, Visit},
    input::{Field, Options, Reader, parse},
    ui::{CheckboxGroup, Choice, Form, Hidden, Input, Page, PageHeader, Select},
};

pub const PATH: &str = "/settings/sign-in";
const REQUIREMENT: Field = Field::new("requirement", "Require");
const ROLES: Field = Field::new("roles", "Only of these roles");
const GRACE: Field = Field::new("grace_days", "Days of grace").up_to(10);
const IDLE: Field = Field::new("idle_minutes", "Sign out after this many idle minutes").up_to(10);
const ASKS_AGAIN: Field = Field::new("asks_again", "Ask again before sensitive acts");
const USUAL_GRACE_DAYS: i32 = 7;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Policy {
    requirement: Option<Requirement>,
    /// `None` for everyone.
    role_ids: Option<Vec<Uuid>>,
    grace_days: Option<i32>,
    idle_minutes: Option<i32>,
    asks_again: bool,
    version: i32,
    members: i64,
    without_factor: i64,
}

impl Policy {
    async fn load(tx: &mut Acting) -> Result<Self> {
        let query = sqlx::query_scalar!(r#"select sign_in_policy() as "policy!: Json<Policy>""#);
        Ok(query.fetch_one(tx.conn()).await?.0)
    }

    fn doubt_about_grace(&self) -> Option<String> {
        let doubt = "With no days of grace, whoever does not meet this is kept out at once, with their tokens. \
                     That goes for you too, and you can't undo it until you meet it.";
        (self.requirement.is_some() && self.grace_days == Some(0)).then(|| doubt.to_owned())
    }

    fn edited(self, f: &mut Reader) -> Self {
        Self {
            requirement: f
                .or_saved(REQUIREMENT, self.requirement, |f, field| f.optional(field, Requirement::parse)),
            grace_days: f.optional(GRACE, parse::number_within(0..=90)).or(self.grace_days),
            idle_minutes: f.or_saved(IDLE, self.idle_minutes, |f, field| {
                f.optional(field, parse::number_within(5..=20_160))
            }),
            asks_again: f.optional(ASKS_AGAIN, parse::yes_or_no).unwrap_or(self.asks_again),
            ..self
        }
    }
}

#[server(endpoint = "organizations/sign_in_policy", protocol = FormPost, input_derive = ())]
pub async fn set_sign_in_policy(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let mut tx = form.begin().await?;
    let saved = Policy::load(&mut tx).await?;
    form.check_version(saved.version)?;
    let mut policy = form.read(|f| saved.edited(f))?;
    // The roles go with the requirement, since unticked boxes are not sent.
    if form.get(REQUIREMENT.name).is_some() {
        policy.role_ids = Some(pickers::read_roles(&mut tx, &form).await?).filter(|roles| !roles.is_empty());
    }
    let is_set_to_sign_on = form.get(REQUIREMENT.name) == Some(Requirement::SignOn.key());
    if is_set_to_sign_on && !form.visit.site.settings.sso.is_on() {
        return Err(AppError::invalid(REQUIREMENT.name, "Single sign-on is not set up on this server."));
    }
    tx.user.require_proof()?;
    let warnings = form.ask_about(policy.doubt_about_grace())?;
    let save = sqlx::query_scalar!(
        r#"select set_sign_in_policy($1, $2, $3, $4, $5, $6, $7) as "is_saved!""#,
        tx.user.session_id,
        policy.version,
        policy.requirement.map(Requirement::key),
        policy.role_ids.as_deref(),
        policy.grace_days.unwrap_or(USUAL_GRACE_DAYS),
        policy.idle_minutes,
        policy.asks_again,
    );
    if !save.fetch_one(tx.conn()).await? {
        return Err(AppError::changed_meanwhile());
    }
    tx.commit().await?;
    Ok(Done::at(PATH).saying("Sign-in policy saved.").warnings(warnings))
}

pub async fn page(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Sign-in policy";
    let mut tx = visit.begin().await?;
    let policy = Policy::load(&mut tx).await?;
    let roles = pickers::roles(&mut tx).await?;
    let has_sign_on = visit.site.settings.sso.is_on() || policy.requirement == Some(Requirement::SignOn);
    let requirements =
        Choice::those(|requirement: Requirement| requirement == Requirement::Factor || has_sign_on);
    let checked: Vec<String> = policy.role_ids.iter().flatten().map(Uuid::to_string).collect();
    let lacking = format!(
        "Without a second factor today: {} of {}.",
        format::number(policy.without_factor),
        format::count(policy.members, "person", "people")
    );
    Ok(Page::new(TITLE, move || {
        view! {
            <PageHeader title=TITLE parent=("/settings".to_owned(), "Settings") />
            <div class="card narrow">
                <Form id="sign-in-policy" action=SetSignInPolicy::PATH>
                    <Hidden name="version" value=policy.version />
                    <Select
                        field=REQUIREMENT
                        choices=requirements
                        none="Nothing more than a password"
                        value=policy.requirement.map_or("", Requirement::key)
                        hint=lacking
                    />
                    <CheckboxGroup field=ROLES choices=roles checked />
                    <p class="hint">"With none ticked, it holds for everyone. An owner can always get in with a second factor."</p>
                    <Input
                        field=GRACE
                        is_number=true
                        value=policy.grace_days.unwrap_or(USUAL_GRACE_DAYS).to_string()
                        hint="From the day that it is first required, or that someone joins. Then they are kept out until they meet it."
                    />
                    <Input
                        field=IDLE
                        is_number=true
                        value=policy.idle_minutes.map(|minutes| minutes.to_string()).unwrap_or_default()
                        hint="Empty for no limit. A sign-in lasts 14 days at most."
                    />
                    <Select
                        field=ASKS_AGAIN
                        choices=Choice::list(&[("no", "No"), ("yes", "Yes")])
                        value=if policy.asks_again { "yes" } else { "no" }
                        hint="Such as changing someone's address, making a reset link or a token, or ending a sign-in."
                    />
                    <div class="actions"><button class="primary">"Save policy"</button></div>
                </Form>
            </div>
        }
    }))
}
