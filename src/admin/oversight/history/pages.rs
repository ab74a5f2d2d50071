use futures_util::{StreamExt, TryStreamExt};
use leptos::prelude::*;

use super::{
    model::{Change, Holding, PATH, PERMISSION, Period, Question},
    store,
};
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    input::Fields,
    list::{FROM, TO},
    ui::{
        AccessHeader, Card, Choice, DownloadLinks, Empty, FilterForm, Here, Input, Page, PermissionGate,
        Select, Table,
    },
    zone::Zone,
};

pub const MOST_SHOWN: usize = 200;

#[component]
pub fn PeriodInputs(period: Option<Period>, zone: Zone) -> impl IntoView {
    let day = |at: chrono::DateTime<chrono::Utc>| at.with_timezone(&zone).date_naive().to_string();
    let [from, to] =
        period.map_or([FROM, TO].map(Here::value), |period| [period.first, period.last].map(day));
    view! { <Input field=FROM kind="date" value=from /> <Input field=TO kind="date" value=to /> }
}

pub async fn history(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let zone = tx.user.time_zone();
    let (Question { permission, period }, error) = visit.query.read_partly(|f| Question::read(f, zone));
    let period = period.filter(|_| error.is_none());
    let start = store::start(&mut tx).await?;
    let (mut holdings, mut changes): (Vec<Holding>, Vec<Change>) = Default::default();
    if let Some(period) = period {
        changes = store::changes(&mut tx, permission, period).take(MOST_SHOWN + 1).try_collect().await?;
        if permission.is_some() {
            holdings =
                store::holdings(&mut tx, permission, period).take(MOST_SHOWN + 1).try_collect().await?;
        }
    }
    let refusal = error.clone();
    let page = Page::new("History of access", move || {
        let choices = Permission::ALL.iter().map(|one| Choice::new(one.key(), one.title())).collect();
        let since = format!("This record is exact from {} on.", format::moment(start, zone));
        let body = match period {
            None => view! {
                <div class="card">
                    <Empty title="Who could, back then?">"Choose a permission, and a day or a period. " {since}</Empty>
                </div>
            }
            .into_any(),
            Some(period) => view! {
                {(period.first < start).then(|| view! {
                    <p class="callout">{since} " Nothing is shown of the time before. The audit log has the changes that were made then."</p>
                })}
                {(period.last >= start).then(|| view! {
                    {permission.map(|permission| holders_card(holdings, permission, visit.query, zone))}
                    {changes_card(changes, zone)}
                })}
            }
            .into_any(),
        };
        view! {
            <AccessHeader>
                <PermissionGate permission=Permission::AuditView>
                    <a class="button" href="/audit/evidence">"Evidence for an auditor"</a>
                </PermissionGate>
            </AccessHeader>
            <FilterForm id="history" action=PATH error>
                <Select field=PERMISSION choices value=Here::value(PERMISSION) none="Any: only the changes" />
                <PeriodInputs period zone />
                <div class="actions"><button>"Show"</button></div>
            </FilterForm>
            {body}
        }
    });
    Ok(page.with_status_of(refusal))
}

/// Under a table that has been cut short.
pub fn rest_note(count: usize) -> Option<AnyView> {
    let note = format!("These are the first {MOST_SHOWN}. A download has them all.");
    (count > MOST_SHOWN).then(|| view! { <p class="muted">{note}</p> }.into_any())
}

fn holders_card(holdings: Vec<Holding>, permission: Permission, query: Fields, zone: Zone) -> AnyView {
    let rest = rest_note(holdings.len());
    let row = |Holding { name, email, scope, why, since, until, .. }: Holding| {
        let when = match [since, until].map(|at| at.map(|at| format::moment(at, zone))) {
            [Some(since), Some(until)] => format!("From {since} until {until}"),
            [Some(since), None] => format!("From {since}"),
            [None, Some(until)] => format!("Until {until}"),
            [None, None] => "Throughout".to_owned(),
        };
        view! {
            <tr>
                <td class="lead"><bdi>{name}</bdi> <small>{email}</small></td>
                <td><span class="badge good">{scope.key()}</span></td>
                <td>{when}</td>
                <td dir="auto">{why}</td>
            </tr>
        }
    };
    let rows: Vec<_> = holdings.into_iter().take(MOST_SHOWN).map(row).collect();
    let aside = move || view! { <DownloadLinks path=format!("{PATH}/export") query /> };
    view! {
        <Card title=format!("Who could {}", permission.allows()) aside>
            {if rows.is_empty() {
                view! { <p class="muted">"Nobody."</p> }.into_any()
            } else {
                view! { <Table columns=&["Person", "Scope", "When", "Through"]>{rows}</Table> }.into_any()
            }}
            {rest}
        </Card>
    }
    .into_any()
}

fn changes_card(changes: Vec<Change>, zone: Zone) -> AnyView {
    let rest = rest_note(changes.len());
    let side = |class: &'static str, word: &'static str, list: String| {
        (!list.is_empty()).then(|| view! { <div><span class=class>{word}</span> " " {list}</div> })
    };
    let row = |change: Change| {
        let (gained, lost, by) = (change.gained(), change.lost(), change.by());
        view! {
            <tr>
                <td class="lead"><bdi>{change.name}</bdi> <small>{change.email}</small></td>
                <td class="nowrap">{format::moment(change.at, zone)}</td>
                <td><div>{side("badge good", "Gained", gained)} {side("badge bad", "Lost", lost)}</div></td>
                <td data-label="By"><bdi>{by}</bdi></td>
            </tr>
        }
    };
    let rows: Vec<_> = changes.into_iter().take(MOST_SHOWN).map(row).collect();
    view! {
        <Card title="What changed">
            {if rows.is_empty() {
                view! { <p class="muted">"Nothing changed in this time."</p> }.into_any()
            } else {
                view! { <Table columns=&["Person", "When", "Change", "By"]>{rows}</Table> }.into_any()
            }}
            {rest}
        </Card>
    }
    .into_any()
}
