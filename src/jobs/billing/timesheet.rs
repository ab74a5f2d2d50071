//! The hours of one invoice: on its page, and on the last pages of its PDF.

use leptos::prelude::*;
use sqlx::PgConnection;
use uuid::Uuid;

use super::hours::model::{Filter, View};
use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    ui::Card,
};

/// Each entry's date, person, work and hours, and then the total. It is empty unless the invoice was drafted with one.
pub async fn timesheet(connection: &mut PgConnection, invoice: Uuid) -> Result<Vec<[String; 4]>> {
    let query = sqlx::query!(
        r#"select date, person, left(concat_ws(' · ', project, task, description), 500) as "work!", billed_seconds,
                  billed_seconds <> seconds as "is_rounded!"
           from invoices i join invoice_hours h on (h.org_id, h.invoice_id) = (i.org_id, i.id)
           where (i.org_id, i.id) = (current_org_id(), $1) and has_timesheet
           order by date, person, entry_id"#,
        invoice
    );
    let hours = query.fetch_all(connection).await?;
    let seconds: i64 = hours.iter().map(|hour| i64::from(hour.billed_seconds)).sum();
    let label =
        if hours.iter().any(|hour| hour.is_rounded) { "Total, with each entry rounded up" } else { "Total" };
    let total = (seconds > 0)
        .then(|| [String::new(), String::new(), label.to_owned(), format::exact_duration(seconds)]);
    let rows = hours.into_iter().map(|hour| {
        [format::date(hour.date), hour.person, hour.work, format::exact_duration(hour.billed_seconds)]
    });
    Ok(rows.chain(total).collect())
}

pub async fn card(tx: &mut Acting, invoice: Uuid) -> Result<Vec<Children>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query!(
        r#"select status = 'draft' as "is_draft!", status = 'void' or is_credited is true as "is_freed!",
                  has_timesheet is true as "has_timesheet!", count(*) as "entries!", sum(seconds) as "worked!",
                  sum(billed_seconds) as "billed!"
           from invoices i join invoice_hours h on (h.org_id, h.invoice_id) = (i.org_id, i.id)
           where (i.org_id, i.id) = (current_org_id(), $1) group by i.org_id, i.id"#,
        invoice
    );
    let Some(hours) = query.fetch_optional(tx.conn()).await? else { return Ok(Vec::new()) };
    let rounded =
        (hours.billed != hours.worked).then(|| format!(", rounded up from {}", format::hours(hours.worked)));
    let text = format!(
        "{} hours in {}{}.{}",
        format::hours(hours.billed),
        format::entries(hours.entries),
        rounded.unwrap_or_default(),
        if hours.has_timesheet { " Its PDF ends with a timesheet of them." } else { "" }
    );
    let hint = match (hours.is_freed, hours.is_draft) {
        (true, _) => "They have been freed, and can be billed again.",
        (_, true) => {
            "Editing its lines keeps these hours on it. To take other hours or rates, delete it and draft again."
        }
        _ => "Voiding it, or crediting it in full, frees them to be billed again.",
    };
    let list = Filter { view: View::Billed, invoice: Some(invoice), ..Filter::default() };
    let href = (!hours.is_freed).then(|| list.url());
    Ok(vec![Box::new(move || {
        let aside = move || href.map(|href| view! { <a href=href>"Show hours"</a> });
        view! { <Card title="Hours" aside><p>{text}</p> <p class="hint">{hint}</p></Card> }.into_any()
    })])
}
