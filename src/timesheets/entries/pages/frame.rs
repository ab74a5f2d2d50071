//! What the list and the summaries share: the header, the tabs, the filter and its totals.

use std::sync::Arc;

use leptos::prelude::*;

use crate::{
    access::{Acting, EffectiveUser, Permission},
    error::{AppError, Result},
    format,
    input::{Field, Fields, Reader},
    list::{self, Filters, Offer, Period, Pick, Sort},
    timesheets::{
        entries::{
            filter::{BATCH, CLIENT, Filter, GROUPING, Grouping, PROJECT, STATUS, TRANSFER},
            store::{Totals, pickers},
            suggestions,
        },
        project_hours::links,
    },
    ui::{Choice, Here, Input, Page, PageHeader, PermissionGate, Tabs},
};

const STATUSES: &[(&str, &str)] = &[
    ("waiting", "Not yet transferred"),
    ("transferred", "Transferred"),
    ("commented", "With open comments"),
    ("unlinked", "Billable, with no project"),
];

pub(super) struct Frame {
    pub filter: Filter,
    /// The address names no dates. The store then finds the month, and puts it into the filter.
    pub latest_month: bool,
    query: Fields,
    error: Option<AppError>,
    user: Arc<EffectiveUser>,
    /// Each with what is chosen in it.
    pickers: Vec<(Offer, Option<Choice>)>,
}

impl Frame {
    /// `read_more` reads the fields that only one of the pages has. They are `None` if the address is wrong.
    pub async fn load<More>(
        tx: &mut Acting,
        address: &Fields,
        read_more: impl FnOnce(&mut Reader) -> More,
    ) -> Result<(Self, Option<More>)> {
        let (query, unknown_name) = match pickers::with_ids(tx, address.clone()).await {
            Ok(query) => (query, None),
            Err(error @ AppError::Invalid(_)) => (address.clone(), Some(error)),
            Err(error) => return Err(error),
        };
        let ((filter, more), error) = query.read_partly(|f| (Filter::read(f), read_more(f)));
        let error = unknown_name.or(error);
        let has_batches =
            tx.user.has_permission(Permission::ImportsManage) || query.get(BATCH.name).is_some();
        let batches = has_batches.then(|| (pickers::batches(&tx.user), filter.import_id));
        let mut offers = Vec::new();
        for (picker, chosen) in
            [(pickers::PEOPLE, filter.member_id), (pickers::TEAMS, filter.team_id)].into_iter().chain(batches)
        {
            let offer = picker.choosing(chosen).offer_on_demand(tx).await?;
            let current = offer.choice(chosen);
            offers.push((offer, current));
        }
        let latest_month = Filter::wants_latest_month(&query);
        let more = error.is_none().then_some(more);
        Ok((Self { filter, latest_month, query, error, user: tx.user.clone(), pickers: offers }, more))
    }

    pub fn around(
        self,
        title: &'static str,
        grouping: Option<Grouping>,
        sorts: &'static [Sort],
        body: impl FnOnce() -> AnyView + Send + 'static,
    ) -> Page {
        let Self { filter, latest_month, query, error, user, pickers } = self;
        let period = Period::new(&user, filter.dates);
        let query = if latest_month { filter.dates.into_query(query) } else { query };
        let refusal = error.clone();
        let page = Page::new(title, move || {
            let plain = query.without("after").without(GROUPING.name);
            let summaries = Grouping::ALL.map(|(key, label, by)| {
                (plain.clone().with(GROUPING.name, key).url("/entries/summary"), label, grouping == Some(by))
            });
            let tabs =
                [(plain.url("/entries"), "List", grouping.is_none())].into_iter().chain(summaries).collect();
            view! {
                <PageHeader title="Entries">
                    <a class="button" href="/entries/report">"Report"</a>
                    <PermissionGate permission=Permission::EntriesEdit>
                        <a class="button" href="/entries/links">"Link to projects"</a>
                        <a class="button primary" href="/entries/new">"Add entry"</a>
                    </PermissionGate>
                </PageHeader>
                <Tabs tabs />
                <Filters
                    sorts
                    placeholder="Description, project or tag"
                    error
                    period
                    export="/entries/export"
                    export_query=plain
                    tabs=GROUPING
                >
                    {inputs(&filter, pickers)}
                </Filters>
                {body()}
            }
        });
        page.with_status_of(refusal)
    }
}

fn inputs(filter: &Filter, pickers: Vec<(Offer, Option<Choice>)>) -> AnyView {
    let picks = pickers.into_iter().map(|(offer, current)| view! { <Pick offer current /> }).collect_view();
    let name_input = |field: Field| {
        let asked = Fields::default().with(suggestions::COLUMN.name, field.name);
        let suggestions_from = filter.dates.into_query(asked).url(suggestions::PATH);
        view! { <Input field value=Here::value(field) suggestions_from placeholder="Type to search" /> }
    };
    // A transfer's page leads here with this filter.
    let transfer = filter.transfer_id.map(|id| {
        let choices = vec![Choice::new(id, "One transfer")];
        view! { <list::Filter field=TRANSFER choices /> }
    });
    let project = filter.project_id.map(|id| {
        let choices = vec![Choice::new(id, "One project")];
        view! { <list::Filter field=links::PROJECT choices /> }
    });
    view! {
        {picks}
        {[CLIENT, PROJECT].map(name_input)}
        <list::Filter field=STATUS choices=Choice::list(STATUSES) />
        {transfer}
        {project}
    }
    .into_any()
}

pub(super) fn totals_line(totals: Totals) -> AnyView {
    let part = |seconds: i64, words: String| {
        view! { <span><strong>{format::total(seconds)}</strong> " " {words}</span> }
    };
    view! {
        <p class="totals">
            {part(totals.seconds, format!("in {}", format::entries(totals.entries)))}
            {part(totals.billable_seconds, "billable".to_owned())}
            {part(totals.waiting_seconds, "not yet transferred".to_owned())}
        </p>
    }
    .into_any()
}
