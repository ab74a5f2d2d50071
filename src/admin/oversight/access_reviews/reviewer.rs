//! What a reviewer sees: the roles and overrides that are theirs to keep or drop, and no more.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::DecideReviewItem,
    model::{DECISION, Item, ONLY_SHOWN, REASON, REVIEWER_PATH},
    store,
};
use crate::{
    access::Acting,
    error::Result,
    format,
    http::Visit,
    ui::{
        Badge, Dialog, DialogButtons, Empty, Form, Hidden, Input, Page, PageHeader, ShortList, Table, Tone,
    },
    zone::Zone,
};

const TITLE: &str = "Access to review";
const MOST_SHOWN: i64 = 100;

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (items, zone) = (store::my_items(&mut tx, MOST_SHOWN).await?, tx.user.time_zone());
    Ok(Page::new(TITLE, move || {
        let lead = match items.iter().map(|item| item.due_on).min() {
            Some(due) => format!(
                "Does each person still need this? Please decide by {}. The dates are as of the review's start.",
                format::date(due)
            ),
            None => "Does each person still need what they have?".to_owned(),
        };
        let rest = (items.len() as i64 == MOST_SHOWN)
            .then(|| view! { <p class="muted">"More appear as you decide these."</p> });
        let body = if items.is_empty() {
            view! { <Empty title="Nothing to review">"When a review covers your direct reports, they appear here."</Empty> }.into_any()
        } else {
            let rows: Vec<AnyView> = items.into_iter().map(|item| row(item, zone)).collect();
            view! { <Table columns=&["Person", "Has", "Last sign-in", "Last change with it", "Decision"]>{rows}</Table> }.into_any()
        };
        view! { <PageHeader title=TITLE lead /> <section class="card">{body} {rest}</section> }
    }))
}

fn row(item: Item, zone: Zone) -> AnyView {
    let [sign_in, change] = item.last_seen(zone);
    let Item { id, person, description, takes_away, is_kept, .. } = item;
    let question = format!("{description}, for {person}");
    let step = |decision: &'static str, button: &'static str, hint: &'static str| {
        let (form, title) = (format!("{decision}-{id}"), question.clone());
        view! {
            <Dialog id=form.clone() button title>
                <Form id=form action=DecideReviewItem::PATH>
                    <Hidden name="id" value=id />
                    <Hidden name=DECISION.name value=decision />
                    <Input field=REASON hint />
                    <DialogButtons submit=button />
                </Form>
            </Dialog>
        }
    };
    let decision = if takes_away {
        view! { <small>{ONLY_SHOWN}</small> }.into_any()
    } else {
        view! {
            <div class="actions">
                {is_kept.map(|is_kept| match is_kept {
                    true => view! { <Badge text="To keep" tone=Tone::Good /> },
                    false => view! { <Badge text="To drop" tone=Tone::Bad /> },
                })}
                {(is_kept != Some(true)).then(|| step("keep", "Keep", "Optional."))}
                {(is_kept != Some(false)).then(|| step("drop", "Drop", "It goes when the review is closed."))}
            </div>
        }
        .into_any()
    };
    view! {
        <tr>
            <td class="lead"><bdi>{person}</bdi></td>
            <td><bdi>{description}</bdi></td>
            <td data-label="Last sign-in">{sign_in}</td>
            <td data-label="Last change">{change}</td>
            <td>{decision}</td>
        </tr>
    }
    .into_any()
}

pub async fn queue(tx: &mut Acting) -> Result<Vec<Children>> {
    const SHOWN: usize = 5;
    let mut waiting = store::my_items(tx, MOST_SHOWN).await?;
    waiting.retain(|item| item.is_kept.is_none() && !item.takes_away);
    let more = waiting.len().saturating_sub(SHOWN) as i64;
    let items: Vec<_> = waiting
        .into_iter()
        .take(SHOWN)
        .map(|item| (REVIEWER_PATH.to_owned(), item.person, item.description))
        .collect();
    let card = (!items.is_empty())
        .then(|| ShortList::Queue.card((TITLE, ""), REVIEWER_PATH.to_owned(), items, more));
    Ok(card.into_iter().collect())
}
