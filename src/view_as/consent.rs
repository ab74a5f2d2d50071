//! Allowing a view as oneself, ending it, and asking for help on a page.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    model::{Consent, LOOK_ONLY},
    pages::{PATH, ViewAsButton},
    store,
};
use crate::{
    access::{Acting, EffectiveUser, ViewPolicy},
    error::{AppError, Result},
    format,
    http::{Done, FormPost, Post, Visit, local_path},
    input::{Field, parse},
    ui::{
        Card, Checkbox, Choice, Form, HELP_PATH, Hidden, Input, Page, PageHeader, Select, ShortList, Table,
    },
    zone::Zone,
};

const HOURS: Field = Field::new("hours", "For").up_to(10);
const PROBLEM: Field = Field::new("reason", "What is wrong").up_to(500);
const PAGE: Field = Field::new("page", "Page").up_to(2000);

fn guard_in_person(user: &EffectiveUser) -> Result<()> {
    user.require_no_token()?;
    let refusal = || AppError::forbidden("Only the person themselves can allow or end a view.");
    (!user.is_viewing_as()).then_some(()).ok_or_else(refusal)
}

fn guard_allow(user: &EffectiveUser) -> Result<()> {
    guard_in_person(user)?;
    user.has_membership
        .then_some(())
        .ok_or_else(|| AppError::forbidden("Only a member here can allow a view."))
}

/// With an `id`, it answers that request, and holds only for whoever made it.
#[server(endpoint = "view_as/allow", protocol = FormPost, input_derive = ())]
pub async fn allow_views(post: Post) -> Result<Done, AppError> {
    let form = post.require(guard_allow)?;
    let request = form.get("id").map(|_| form.id("id")).transpose()?;
    let (hours, problem, page) = form.read(|f| {
        let hours = f.required(HOURS, parse::number_within(1..=168));
        (hours, f.optional(PROBLEM, parse::text), f.optional(PAGE, parse::text))
    })?;
    let (look_only, page) = (form.flag(LOOK_ONLY.name), page.as_deref().and_then(local_path));
    let mut tx = form.begin().await?;
    sqlx::query!("select allow_views($1, $2, $3, $4, $5)", request, hours, look_only, problem, page)
        .execute(tx.conn())
        .await?;
    tx.commit().await?;
    Ok(Done::at(HELP_PATH)
        .saying("Allowed. You will be told when the view starts, and can end it at any time."))
}

#[server(endpoint = "view_as/disallow", protocol = FormPost, input_derive = ())]
pub async fn disallow_views(post: Post) -> Result<Done, AppError> {
    let mut tx = post.require(guard_in_person)?.begin().await?;
    sqlx::query!("select disallow_views()").execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::back_or("/profile").saying("Nobody is viewing as you now, and nobody has your consent."))
}

pub async fn help(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Get help";
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let page = visit.query.get(PAGE.name).and_then(local_path).filter(|page| page.len() <= PAGE.max_length);
    let page = page.map(str::to_owned);
    let mut mine = store::consents(&mut tx).await?;
    mine.retain(|consent| consent.user_id == user.id());
    let has_helper =
        sqlx::query_scalar!(r#"select has_a_super_admin() as "has!""#).fetch_one(tx.conn()).await?;
    Ok(Page::new(TITLE, move || {
        let body = match guard_allow(&user) {
            Err(refusal) => view! { <p class="muted">{refusal.to_string()}</p> }.into_any(),
            Ok(()) if !has_helper => {
                view! { <p class="muted">"There is no super admin to ask. Ask whoever runs Vantage for you."</p> }.into_any()
            }
            Ok(()) if mine.is_empty() => allow_form(None, true, page),
            Ok(()) => standing(mine, user.time_zone()),
        };
        let policy = match user.view_policy() {
            ViewPolicy::Consent => "Here nobody can view as you unless you allow it.",
            _ => "Here a super admin can also view as you without asking.",
        };
        view! {
            <PageHeader title=TITLE lead="A super admin can use Vantage as you do, and see what you see." />
            <div class="narrow"><Card title="Allow a view">{body}</Card></div>
            <p class="muted">
                {policy} " " <a href="/profile">"Your profile"</a> " lists each view, with what was opened and changed."
            </p>
        }
    }))
}

fn allow_form(request: Option<Uuid>, look_only: bool, page: Option<String>) -> AnyView {
    let times = Choice::list(&[("1", "1 hour"), ("8", "8 hours"), ("24", "1 day"), ("168", "1 week")]);
    let subject = match request {
        Some(id) => view! { <Hidden name="id" value=id /> }.into_any(),
        None => view! { <Input field=PROBLEM /> }.into_any(),
    };
    let page = page.map(|page| {
        view! { <Hidden name=PAGE.name value=page.clone() /> <p class="hint">"The view opens on " <code>{page}</code> "."</p> }
    });
    view! {
        <Form id=format!("allow-{}", request.unwrap_or_default()) action=AllowViews::PATH>
            {subject}
            <Select field=HOURS choices=times />
            <Checkbox field=LOOK_ONLY checked=look_only />
            {page}
            <div class="actions"><button class="primary">"Allow the view"</button></div>
        </Form>
    }
    .into_any()
}

fn terms(consent: &Consent, zone: Zone) -> String {
    let mode = if consent.look_only { "only to look" } else { "to look and to change things" };
    format!("{mode}, until {}", format::moment(consent.ends_at, zone))
}

fn standing(consents: Vec<Consent>, zone: Zone) -> AnyView {
    let end = if consents.iter().any(|consent| consent.is_allowed) { "Take it back" } else { "Decline" };
    let one = |consent: Consent| {
        let who = consent.viewer.clone().unwrap_or_else(|| "any super admin".to_owned());
        if consent.is_allowed {
            return view! { <p class="callout">{format!("You have allowed {who} {}.", terms(&consent, zone))}</p> }.into_any();
        }
        view! {
            <p class="callout"><bdi>{who}</bdi> " asks to view as you. " <bdi>{consent.reason}</bdi></p>
            {allow_form(Some(consent.id), consent.look_only, None)}
        }
        .into_any()
    };
    view! {
        {consents.into_iter().map(one).collect_view()}
        <Form id="disallow" action=DisallowViews::PATH><div class="actions"><button>{end}</button></div></Form>
    }
    .into_any()
}

async fn of_others(tx: &mut Acting) -> Result<Vec<Consent>> {
    let mut consents = if tx.user.can_enter_view_as() { store::consents(tx).await? } else { Vec::new() };
    consents.retain(|consent| consent.user_id != tx.user.id());
    Ok(consents)
}

/// Whom they have asked, and who has allowed them.
pub(super) async fn for_super_admin(tx: &mut Acting) -> Result<Children> {
    let (consents, zone) = (of_others(tx).await?, tx.user.time_zone());
    let row = move |consent: Consent| {
        let state = if consent.is_allowed {
            format!("Allowed {}", terms(&consent, zone))
        } else {
            "Asked".to_owned()
        };
        let enter = consent.is_allowed.then(|| view! { <ViewAsButton person=consent.user_id /> });
        view! {
            <tr>
                <td class="lead"><bdi>{consent.person}</bdi> <small dir="auto">{consent.reason}</small></td>
                <td>{state}</td>
                <td><div class="actions end">{enter}</div></td>
            </tr>
        }
    };
    Ok(Box::new(move || {
        let card = (!consents.is_empty()).then(|| {
            view! {
                <Card title="Asked or allowed">
                    <Table columns=&["Person", "Consent", ".View"]>{consents.into_iter().map(row).collect_view()}</Table>
                </Card>
            }
        });
        card.into_any()
    }))
}

/// For a super admin's dashboard, since one who is no member here has no inbox.
pub(super) async fn queue(tx: &mut Acting) -> Result<Vec<Children>> {
    let allowed = of_others(tx).await?.into_iter().filter(|consent| consent.is_allowed);
    let items: Vec<_> = allowed
        .map(|consent| (PATH.to_owned(), consent.person, consent.reason.unwrap_or_default()))
        .collect();
    let card = (!items.is_empty())
        .then(|| ShortList::Queue.card(("Waiting for my help", ""), PATH.to_owned(), items, 0));
    Ok(card.into_iter().collect())
}
