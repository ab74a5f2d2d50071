//! One page for an auditor: whether the log is whole, a period's views, and its pack.

use chrono::{TimeDelta, Utc};
use futures_util::{StreamExt, TryStreamExt};
use leptos::prelude::*;

use crate::{
    access::Permission,
    admin::oversight::{
        history::{
            self,
            model::{PastView, Period},
            pages::{MOST_SHOWN, PeriodInputs, rest_note},
        },
        seals::{self, Seal},
    },
    error::Result,
    format,
    http::Visit,
    input::{Field, Fields},
    islands::CopyButton,
    list::{FROM, TO},
    ui::{Card, FilterForm, Here, Hidden, Input, Page, PageHeader, Table},
    zone::Zone,
};

pub const PATH: &str = "/audit/evidence";
const SEAL: Field = Field::new("seal", "A seal that you kept (optional)").up_to(100);
const CHECK: &str = "check";

/// The last 90 days, unless the address has a period.
pub fn period_or_usual(period: Option<Period>, zone: Zone) -> Period {
    let last = Utc::now();
    let first = zone.start_of((last - TimeDelta::days(90)).with_timezone(&zone).date_naive()).unwrap_or(last);
    period.unwrap_or(Period { first, last })
}

pub async fn page(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Evidence for an auditor";
    let mut tx = visit.begin().await?;
    let zone = tx.user.time_zone();
    let (kept, seal_error) = visit.query.read_partly(|f| f.optional(SEAL, str::parse::<Seal>));
    let (period, error) = visit.query.read_partly(|f| period_or_usual(Period::read(f, zone), zone));
    let latest = seals::latest(&mut tx).await?;
    let is_asked = visit.query.flag(CHECK) && seal_error.is_none();
    let verdict = if is_asked { Some(seals::check(&mut tx, kept.as_ref()).await?) } else { None };
    let views: Option<Vec<PastView>> = match tx.user.has_permission(Permission::AccessView) {
        true => Some(history::views(&mut tx, period).take(MOST_SHOWN + 1).try_collect().await?),
        false => None,
    };
    let refusal = error.clone().or(seal_error.clone());
    let page = Page::new(TITLE, move || {
        let verdict = verdict.map(|verdict| {
            let scope = match (verdict.is_whole(), kept.is_some()) {
                (true, true) => " The log also leads to your seal.",
                (true, false) => " Only a seal that was kept elsewhere also shows that the seals themselves were not made anew.",
                (false, _) => "",
            };
            view! { <p class=if verdict.is_whole() { "callout" } else { "alert" }>{verdict.to_string()} {scope}</p> }
        });
        let latest = latest.map(|text| {
            view! { <p class="muted">"The latest seal. Keep it outside Vantage."</p> <p class="secret"><code>{text.clone()}</code> <CopyButton text /></p> }
        });
        let day = |at: chrono::DateTime<Utc>| at.with_timezone(&zone).date_naive();
        let pack = Fields::default()
            .with(FROM.name, day(period.first))
            .with(TO.name, day(period.last))
            .url("/audit/evidence/pack");
        let of_the_period = views.map(|views| {
            view! {
                <FilterForm id="period" action=PATH error>
                    <PeriodInputs period=Some(period) zone />
                    <div class="actions">
                        <button>"Show"</button>
                        <a class="button primary" href=pack data-download>"Download this period's pack"</a>
                    </div>
                </FilterForm>
                {views_card(views, zone)}
            }
        });
        view! {
            <PageHeader title=TITLE parent=("/audit".to_owned(), "Audit log") />
            <Card title="Has anyone edited the log?">
                {verdict}
                <FilterForm id="check" action=PATH error=seal_error>
                    <Hidden name=CHECK value=true />
                    <Input field=SEAL value=Here::value(SEAL) />
                    <div class="actions"><button>"Check the log"</button></div>
                </FilterForm>
                {latest}
            </Card>
            {of_the_period}
        }
    });
    Ok(page.with_status_of(refusal))
}

fn views_card(views: Vec<PastView>, zone: Zone) -> AnyView {
    let rest = rest_note(views.len());
    let row = |past: PastView| {
        let until =
            past.ended_at.map_or("Still open".to_owned(), |at| format!("until {}", format::moment(at, zone)));
        let consent = past.allowed_at.map_or("Nobody was asked".to_owned(), |at| {
            format!("{}, on {}", past.target, format::moment(at, zone))
        });
        let changes = if past.look_only {
            "Look only".to_owned()
        } else {
            format::count(past.changes, "change", "changes")
        };
        view! {
            <tr>
                <td class="lead"><bdi>{past.viewer}</bdi> " as " <bdi>{past.target}</bdi> <small>{past.target_email}</small></td>
                <td>{format::moment(past.started_at, zone)} <small>{until}</small></td>
                <td dir="auto" data-label="Why">{past.reason.unwrap_or_else(|| "No reason given".to_owned())}</td>
                <td data-label="Agreed by"><bdi>{consent}</bdi></td>
                <td>{changes} <small>{format::count(past.pages, "page", "pages")}</small></td>
            </tr>
        }
    };
    let rows: Vec<_> = views.into_iter().take(MOST_SHOWN).map(row).collect();
    let body = if rows.is_empty() {
        view! { <p class="muted">"Nobody viewed as anyone in this time."</p> }.into_any()
    } else {
        view! { <Table columns=&["View", "When", "Why", "Agreed by", "Done"]>{rows}</Table> }.into_any()
    };
    view! { <Card title="Who viewed as whom">{body} {rest}</Card> }.into_any()
}
