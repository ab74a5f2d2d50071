use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{ApproveAccessRequest, RejectAccessRequest, RequestAccess, WithdrawAccessRequest},
    model::{
        Decide, HOURS, MOST_HOURS, PATH, PERMISSION, REASON, Request, SCOPE, STATUS, WITH_NEEDS, Withdraw,
        grant_in_words, hours_in_words,
    },
    store::{self, guard_request},
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, Scope, See},
    admin::review::pages::ReviewButton,
    approval::{NOTE, StepWithNote},
    error::Result,
    format,
    http::Visit,
    list::Results,
    ui::{
        ASK_PATH, ActionButton, Card, Choice, Fact, FilterForm, Form, Here, Hidden, Input, Page, PageHeader,
        Select, ShortList, Tabs, TextArea,
    },
};

const TITLE: &str = "Access requests";

fn parent() -> (String, &'static str) {
    (PATH.to_owned(), TITLE)
}

fn times_up_to(most: i32) -> Vec<Choice> {
    let usual = [1, 8, 24, 72, 7 * 24, 30 * 24].into_iter().filter(|hours| *hours < most);
    usual.chain([most]).map(|hours| Choice::new(hours, hours_in_words(hours))).collect()
}

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let rows = visit.query.read(|f| store::list(&tx.user, f))?.page(&mut tx).await?;
    let (zone, can_ask) = (tx.user.time_zone(), store::guard_ask(&tx.user).is_ok());
    let row = move |request: Request| {
        view! {
            <tr>
                <td class="lead"><a href=request.url()>{request.title()}</a> <small dir="auto">{request.reason.clone()}</small></td>
                <td><bdi>{request.person}</bdi></td>
                <td data-label="For">{hours_in_words(request.hours)}</td>
                <td data-label="Asked">{format::moment(request.created_at, zone)}</td>
                <td>{request.decision.status.badge()}</td>
            </tr>
        }
        .into_any()
    };
    let page = Page::new(TITLE, move || {
        let status = Here::value(STATUS);
        let tab = |(key, label): (&str, &'static str)| (format!("{PATH}?status={key}"), label, status == key);
        let tabs: Vec<_> = [("", "All"), ("pending", "Waiting"), ("approved", "Approved")].map(tab).into();
        view! {
            <PageHeader title=TITLE lead="A permission for a time. It ends by itself.">
                {can_ask.then(|| view! { <a class="button primary" href=ASK_PATH>"Ask for access"</a> })}
            </PageHeader>
            <Tabs tabs />
            <Results rows columns=&["Permission", "Person", "For", "Asked", "Status"] row empty="No requests">
                "Someone who meets a closed door can ask for the permission that it takes."
            </Results>
        }
        .into_any()
    });
    Ok(page)
}

/// The scopes that would give them more than they have.
fn wider_scopes(user: &EffectiveUser, permission: Permission) -> Vec<Scope> {
    let offered = permission.declaration().scopes.iter().copied();
    offered.filter(|scope| user.granted_scope(permission) < Some(*scope)).collect()
}

pub async fn new(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Ask for access";
    let mut tx = visit.begin().await?;
    let off = sqlx::query_scalar!(r#"select permissions_off(current_org_id()) as "off!""#)
        .fetch_one(tx.conn())
        .await?;
    let user = tx.user.clone();
    let chosen = visit.query.read(|f| f.optional(PERMISSION, Permission::parse))?;
    let can_be_asked = |permission: &Permission| {
        !wider_scopes(&user, *permission).is_empty() && !off.iter().any(|key| key == permission.key())
    };
    let lacking: Vec<Permission> = Permission::ALL.iter().copied().filter(can_be_asked).collect();
    let chosen = chosen.filter(can_be_asked);
    Ok(Page::new(TITLE, move || {
        let note = |text: String| view! { <p class="muted">{text}</p> }.into_any();
        let body = match (store::guard_ask(&user), chosen) {
            (Err(refusal), _) => note(refusal.to_string()),
            _ if lacking.is_empty() => note("You hold every permission already.".to_owned()),
            (_, Some(permission)) => request_form(&user, permission),
            (_, None) => {
                let choices = lacking.iter().map(|one| Choice::new(one.key(), one.title())).collect();
                view! {
                    <FilterForm id="permission" action=ASK_PATH>
                        <Select field=PERMISSION choices />
                        <div class="actions"><button class="primary">"Continue"</button></div>
                    </FilterForm>
                }
                .into_any()
            }
        };
        view! { <PageHeader title=TITLE parent=parent() /> <div class="card narrow">{body}</div> }
    }))
}

fn request_form(user: &EffectiveUser, permission: Permission) -> AnyView {
    let scope = match wider_scopes(user, permission).as_slice() {
        [only] => view! { <Hidden name=SCOPE.name value=only.key() /> }.into_any(),
        several => {
            let choice = |scope: &Scope| match scope {
                Scope::Own => Choice::new(scope.key(), "My own"),
                Scope::Team => Choice::new(scope.key(), "My team's too"),
                Scope::All => Choice::new(scope.key(), "Everyone's"),
            };
            let choices = several.iter().map(choice).collect();
            view! { <Select field=SCOPE choices /> }.into_any()
        }
    };
    let missing = permission.chain().skip(1).filter(|need| !user.has_permission(*need));
    let needs: Vec<String> = missing.map(|need| need.allows().to_owned()).collect();
    let needs = (!needs.is_empty()).then(|| format!(" For that you also ask to {}.", format::listed(&needs)));
    view! {
        <Form id="request" action=RequestAccess::PATH>
            <Hidden name=PERMISSION.name value=permission.key() />
            <Hidden name=WITH_NEEDS value=true />
            <p>"You are asking for the permission to " <strong>{permission.allows()}</strong> "." {needs}</p>
            {scope}
            <Select field=HOURS choices=times_up_to(MOST_HOURS) value="24" />
            <TextArea field=REASON />
            <div class="actions"><button class="primary">"Send request"</button></div>
        </Form>
    }
    .into_any()
}

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let mut request = guard_request::<See<Request>>(&mut tx, visit.id()?).await?.into_row();
    let can_decide = request.is_waiting() && Decide::allows(&user, &request);
    let mut refusal = None;
    if can_decide {
        let allowed = Allowed::<Decide>::check(&user, request)?;
        refusal = store::approval_refusal(&mut tx, &allowed).await?;
        request = allowed.into_row();
    }
    let can_withdraw = request.is_waiting() && Withdraw::allows(&user, &request);
    Ok(Page::new(request.title(), move || {
        let (title, zone) = (request.title(), user.time_zone());
        let Request { id, user_id, person, needs, hours, reason, created_at, ends_at, decision, .. } =
            request;
        let needs: Vec<String> = needs.iter().map(|(key, scope)| grant_in_words(key, *scope)).collect();
        let needs = (!needs.is_empty())
            .then(|| view! { <Fact label="With what it needs" value=Some(needs.join(", ")) /> });
        let end = ends_at.map(|at| view! { <Fact label="Ends" value=Some(format::moment(at, zone)) /> });
        let is_running = ends_at > Some(chrono::Utc::now()) && user.has_permission(Permission::PeopleManage);
        let end_early = is_running.then(|| {
            view! { <p class="muted">"To end it sooner, remove the override on " <a href=format!("/settings/users/{user_id}")>"their page"</a> "."</p> }
        });
        let (outcome, note) = (decision.in_words(), decision.decision_note);
        let approval = can_decide.then(|| match refusal {
            Some(why) => view! { <p class="callout">"You can't approve it. " {why}</p> }.into_any(),
            None => view! {
                <Card title="Approve">
                    <Form id="approve" action=ApproveAccessRequest::PATH>
                        <Hidden name="id" value=id />
                        <div class="fields">
                            <Select field=HOURS choices=times_up_to(hours) value=hours.to_string() />
                            <Input field=NOTE />
                        </div>
                        <ReviewButton label="See what they would gain" confirm="Approve" />
                    </Form>
                </Card>
            }
            .into_any(),
        });
        view! {
            <PageHeader title parent=parent()>
                {can_withdraw.then(|| view! { <ActionButton action=WithdrawAccessRequest::PATH row=id label="Withdraw" /> })}
                {can_decide.then(|| view! {
                    <StepWithNote
                        action=RejectAccessRequest::PATH id button="Reject" question="Reject this request?" answer="Reject it"
                    >
                        "They are told, with your note."
                    </StepWithNote>
                })}
            </PageHeader>
            <section class="card">
                <dl class="facts">
                    <Fact label="Person" value=Some(person) />
                    {needs}
                    <Fact label="Asked for" value=Some(hours_in_words(hours)) />
                    <Fact label="Reason" value=Some(reason) />
                    <Fact label="Asked" value=Some(format::moment(created_at, zone)) />
                    <Fact label="Status" value=Some(outcome) />
                    {note.map(|note| view! { <Fact label="Note" value=Some(note) /> })}
                    {end}
                </dl>
            </section>
            {approval}
            {end_early}
        }
    }))
}

pub async fn queue(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::PeopleManage) {
        return Ok(Vec::new());
    }
    let waiting = store::waiting_for(&tx.user).first::<Request>(5, tx).await?;
    let items: Vec<_> =
        waiting.items.iter().map(|asked| (asked.url(), asked.person.clone(), asked.title())).collect();
    let href = format!("{PATH}?status=pending");
    let card = (!items.is_empty()).then(|| ShortList::Queue.card((TITLE, ""), href, items, waiting.more));
    Ok(card.into_iter().collect())
}
