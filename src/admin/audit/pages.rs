use leptos::prelude::*;
use uuid::Uuid;

use super::{
    filter::{self, ABOUT, AFTER, AREA, IN_VIEW, PERSON, ROW},
    grouping::Action,
    model::{Actor, Change, DescribedRecord},
    sentence::Sentence,
    store,
};
use crate::{
    access::Acting,
    error::{AppError, Result},
    format,
    http::Visit,
    input::Field,
    list::{Filter, Filters, Period, Pick, Results},
    ui::{Checkbox, Choice, Here, Input, Page, PageHeader, Select},
};

const PATH: &str = "/audit";

pub async fn log(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let after = visit
        .query
        .read(|f| f.optional(AFTER, |id| id.parse().map_err(|_| "There is no such page.".to_owned())))?;
    let (filter, rows, error) = match store::filter(&mut tx, &visit).await {
        Ok(filter) => {
            let rows = store::actions(&mut tx, visit.site.areas, &filter, after).await?;
            (filter, Some(rows), None)
        }
        Err(error @ AppError::Invalid(_)) => (filter::Filter::default(), None, Some(error)),
        Err(error) => return Err(error),
    };
    let people = store::people(&mut tx).await?;
    let done_by = person_input(&mut tx, PERSON, filter.person, people.clone()).await?;
    let affecting = person_input(&mut tx, ABOUT, filter.about, people).await?;
    let areas =
        filter::area_choices(visit.site.areas).into_iter().map(|area| Choice::new(area.key, area.name));
    let areas: Vec<Choice> = areas.collect();
    let period = Period::of_address(&tx.user, &visit.query);
    let lead =
        format!("Who did what, newest first. Times are in {}.", tx.user.time_zone().name().replace('_', " "));
    let refusal = error.clone();
    let in_view = visit.query.flag(IN_VIEW.name);
    let page = Page::new("Audit log", move || {
        view! {
            <PageHeader title="Audit log" lead><a class="button" href="/audit/evidence">"Evidence for an auditor"</a></PageHeader>
            <Filters error period export="/audit/export">
                {done_by()}
                {affecting()}
                <Filter field=AREA choices=areas />
                <Input field=ROW value=Here::value(ROW) placeholder="Id or address" />
                <Checkbox field=IN_VIEW checked=in_view />
            </Filters>
            {rows.map(|rows| view! {
                <Results rows columns=&["When", "What happened"] row empty="No records match" always_explains=true>
                    "Widen the dates, or remove a filter."
                </Results>
            })}
        }
    });
    Ok(page.with_status_of(refusal))
}

/// `people` is `None` if there are too many for a menu.
async fn person_input(
    tx: &mut Acting,
    field: Field,
    chosen: Option<Uuid>,
    people: Option<Vec<Choice>>,
) -> Result<Children> {
    let Some(choices) = people else {
        let offer = store::people_picker(field).choosing(chosen).offer_on_demand(tx).await?;
        let current = offer.choice(chosen);
        return Ok(Box::new(|| view! { <Pick offer current /> }.into_any()));
    };
    let value = chosen.map(|id| id.to_string()).unwrap_or_default();
    Ok(Box::new(move || view! { <Select field choices value none="Anyone" /> }.into_any()))
}

fn row(Action { sentence, names_one_row, records }: Action) -> AnyView {
    let Some(first) = records.first() else { return ().into_any() };
    let Sentence { verb, object, rest } = sentence;
    let object = object.map(|name| match first.row_id.filter(|_| names_one_row) {
        Some(id) => row_link(id, name),
        None => view! { <em>{name}</em> }.into_any(),
    });
    let at = format::moment(first.at.to_utc(), first.at.timezone());
    let exactly = first.at.format("%Y-%m-%d %H:%M:%S %Z").to_string();
    let who = person(&first.who);
    let as_whom = first.as_whom.as_ref().map(|target| view! { " as " {person(target)} });
    let token = first.token.clone().map(|name| view! { " " <bdi class="badge">"Token: " {name}</bdi> });
    let class = first.is_refusal.then_some("refusal");
    let has_values = |record: &DescribedRecord| record.changes.iter().any(|change| !change.is_internal);
    let has_details = records.len() > 1 || first.withheld.is_some() || has_values(first);
    let summary = if records.len() > 1 { format!("{} changes", records.len()) } else { "Details".to_owned() };
    let details = has_details.then(|| {
        view! { <details><summary>{summary}</summary> {records.into_iter().map(record).collect_view()}</details> }
    });
    view! {
        <tr>
            <td class="nowrap muted" title=exactly>{at}</td>
            <td class="deed">
                <div>
                    <p>{who} {as_whom} " " <span class=class>{verb}</span> " " {object} " " <bdi>{rest}</bdi> {token}</p>
                    {details}
                </div>
            </td>
        </tr>
    }
    .into_any()
}

fn record(record: DescribedRecord) -> AnyView {
    let DescribedRecord { what, row_id, row_name, changes, withheld, .. } = record;
    let link = row_id.map(|id| row_link(id, row_name.unwrap_or_else(|| "History".to_owned())));
    let values = changes.into_iter().filter(|change| !change.is_internal).map(value).collect_view();
    view! {
        <div class="record">
            <p><strong>{what}</strong> " " {link}</p>
            {withheld.map(|why| view! { <small>{why}</small> })}
            <dl>{values}</dl>
        </div>
    }
    .into_any()
}

fn value(Change { field, before, after, was_cleared, .. }: Change) -> AnyView {
    let after = after.or_else(|| was_cleared.then(|| "none".to_owned()));
    let arrow = (before.is_some() && after.is_some()).then_some(" → ");
    view! {
        <dt>{field}</dt>
        <dd>{before.map(|before| view! { <del dir="auto">{before}</del> })} {arrow} <bdi>{after}</bdi></dd>
    }
    .into_any()
}

fn narrowed(field: Field, id: Uuid) -> String {
    Here::get().query.without(AFTER.name).with(field.name, id).url(PATH)
}

fn row_link(id: Uuid, name: String) -> AnyView {
    let href = narrowed(ROW, id);
    view! { <a href=href title="Everything that happened to this row" data-swap><em dir="auto">{name}</em></a> }
        .into_any()
}

fn person(actor: &Actor) -> AnyView {
    let name = actor.name.clone();
    match actor.id {
        Some(id) => {
            view! { <a class="actor" href=narrowed(PERSON, id) data-swap><bdi>{name}</bdi></a> }.into_any()
        }
        None => name.into_any(),
    }
}
