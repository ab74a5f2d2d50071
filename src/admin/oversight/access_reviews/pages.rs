use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{CloseAccessReview, StartAccessReview, StopRepeatingReview, USUAL_DAYS},
    model::{AccessReview, DUE_ON, Item, PATH, REPEATS, REVIEWER_PATH},
    store::{self, guard_review},
};
use crate::{
    access::Permission,
    admin::oversight::history::pages::{MOST_SHOWN, rest_note},
    auth::pickers::{self, ROLES},
    error::Result,
    format,
    http::Visit,
    ui::{
        AccessHeader, ActionButton, Badge, Card, Checkbox, CheckboxGroup, Confirm, Dialog, DialogButtons,
        DownloadLinks, Empty, Fact, Form, Hidden, Input, Page, PageHeader, PermissionGate, Table, Tone,
    },
    zone::Zone,
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (reviews, roles) = (store::reviews(&mut tx, None).await?, pickers::roles(&mut tx).await?);
    let (zone, due) = (tx.user.time_zone(), (tx.user.today() + USUAL_DAYS).to_string());
    Ok(Page::new("Reviews of access", move || {
        let row = |review: AccessReview| {
            let (text, tone) =
                if review.closed_at.is_some() { ("Closed", Tone::Plain) } else { ("Open", Tone::Accent) };
            view! {
                <tr>
                    <td class="lead">
                        <a href=review.url()>{review.title(zone)}</a>
                        {review.repeats.then(|| view! { <small>"Repeats each quarter"</small> })}
                    </td>
                    <td><bdi>{review.covers.clone()}</bdi></td>
                    <td data-label="Due">{format::date(review.due_on)}</td>
                    <td>{review.progress()}</td>
                    <td><Badge text tone /></td>
                </tr>
            }
        };
        let rows: Vec<_> = reviews.into_iter().map(row).collect();
        let body = if rows.is_empty() {
            view! { <Empty title="No reviews yet">"In a review, managers say whether their people still need what they have."</Empty> }
                .into_any()
        } else {
            view! { <Table columns=&["Review", "Covers", "Due", "Progress", "Status"]>{rows}</Table> }
                .into_any()
        };
        view! {
            <AccessHeader>
                <PermissionGate permission=Permission::AccessManage>
                    <Dialog id="new-review" button="Start a review" class="primary" title="Start a review">
                        <Form id="new-review" action=StartAccessReview::PATH>
                            <CheckboxGroup field=ROLES choices=roles />
                            <p class="hint">"It covers everyone who has a ticked role. With none ticked, it covers everyone."</p>
                            <Input field=DUE_ON kind="date" value=due />
                            <Checkbox field=REPEATS />
                            <DialogButtons submit="Start review" />
                        </Form>
                    </Dialog>
                </PermissionGate>
            </AccessHeader>
            <section class="card">{body}</section>
        }
    }))
}

/// As the page and the report give them.
pub fn facts(review: &AccessReview, zone: Zone) -> Vec<(&'static str, String)> {
    let stamp = |at, by: &Option<String>| {
        format!("{}, by {}", format::moment(at, zone), by.as_deref().unwrap_or("the schedule"))
    };
    let mut facts = vec![
        ("Covers", review.covers.clone()),
        ("Started", stamp(review.started_at, &review.started_by)),
        ("Due", format::date(review.due_on)),
        ("Progress", format!("{}: {} to keep, {} to drop", review.progress(), review.kept, review.dropped)),
    ];
    facts.extend(review.closed_at.map(|at| ("Closed", stamp(at, &review.closed_by))));
    facts
}

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let review = guard_review(&mut tx, visit.id()?).await?;
    let items = store::items(&mut tx, &review).await?;
    let (user, zone) = (tx.user.clone(), tx.user.time_zone());
    Ok(Page::new(review.title(zone), move || {
        let (id, url, title, is_open) =
            (review.id, review.url(), review.title(zone), review.closed_at.is_none());
        let manages = user.has_permission(Permission::AccessManage);
        let can_close =
            is_open && manages && (review.dropped == 0 || user.has_permission(Permission::PeopleManage));
        let consequence = format!(
            "Up to {} will be made now, in your name. Someone who loses their last role is left with none. {} undecided, and will stay as “not reviewed”. The report is then frozen.",
            format::count(review.dropped, "drop", "drops"),
            format::count(review.to_decide - review.kept - review.dropped, "item is", "items are"),
        );
        let close = can_close.then(|| {
            view! {
                <Confirm id="close" action=CloseAccessReview::PATH button="Close" question="Close this review?" answer="Close review" primary=true>
                    <Hidden name="id" value=id />
                    <p>{consequence}</p>
                </Confirm>
            }
        });
        let stop = (manages && review.repeats).then(
            || view! { <ActionButton action=StopRepeatingReview::PATH row=id label="Stop repeating" /> },
        );
        let report =
            (!is_open).then(|| view! { <a class="button" href=format!("{url}/pdf")>"Report as PDF"</a> });
        let facts: Vec<_> = facts(&review, zone)
            .into_iter()
            .map(|(label, value)| view! { <Fact label value=Some(value) /> })
            .collect();
        let rest = rest_note(items.len());
        let rows: Vec<AnyView> = items.into_iter().take(MOST_SHOWN).map(|item| row(item, zone)).collect();
        view! {
            <PageHeader title parent=(PATH.to_owned(), "Reviews")>
                {is_open.then(|| view! { <a class="button" href=REVIEWER_PATH>"Mine to decide"</a> })}
                {report} <DownloadLinks path=format!("{url}/export") /> {stop} {close}
            </PageHeader>
            <section class="card"><dl class="facts">{facts}</dl></section>
            <Card title="Roles and overrides, as of its start">
                <Table columns=&["Person", "Has", "Last sign-in", "Last change with it", "Decision"]>{rows}</Table>
                {rest}
            </Card>
        }
    }))
}

fn row(item: Item, zone: Zone) -> AnyView {
    let ([sign_in, change], state) = (item.last_seen(zone), item.state());
    let said = [item.decider, item.reason].into_iter().flatten().collect::<Vec<_>>().join(": ");
    view! {
        <tr>
            <td class="lead"><bdi>{item.person}</bdi></td>
            <td><bdi>{item.description}</bdi></td>
            <td data-label="Last sign-in">{sign_in}</td>
            <td data-label="Last change">{change}</td>
            <td><div><bdi>{state}</bdi> <small dir="auto">{said}</small></div></td>
        </tr>
    }
    .into_any()
}
