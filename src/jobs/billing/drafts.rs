//! Drafting invoices from the hours that are ready to bill.

use leptos::prelude::*;
use uuid::Uuid;

use super::hours::backlog;
use crate::{
    access::Permission,
    customers::guard::CUSTOMER,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::{Field, Options, parse},
    jobs::invoices::model::invoice_url,
    list::{Dates, FROM, TO},
};

pub const LINES: Field = Field::new("lines", "One line for each");
pub const ROUNDING: Field = Field::new("rounding", "Round each entry");
pub const TIMESHEET: Field = Field::new("timesheet", "Attach a timesheet");
/// In the place of a customer's id.
pub const EVERY_CUSTOMER: &str = "all";

/// The SQL rules refuse with it.
pub const HOURS_MOVED_ON: &str = "This invoice's hours have been changed, billed again or set aside since it was \
                                  credited, so its credit note must stand.";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum LinesBy {
    #[default]
    Project,
    Person,
    Task,
    Day,
}

impl Options for LinesBy {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Project, "project", "Project"),
        (Self::Person, "person", "Person"),
        (Self::Task, "task", "Task"),
        (Self::Day, "day", "Day"),
    ];
}

/// The seconds that each entry is rounded up to. Its key is in minutes.
#[derive(Clone, Copy, PartialEq)]
pub struct Rounding(i32);

impl Options for Rounding {
    const ALL: &[(Self, &str, &str)] = &[
        (Self(1), "0", "Not at all"),
        (Self(60), "1", "Up to a minute"),
        (Self(360), "6", "Up to 6 minutes"),
        (Self(900), "15", "Up to 15 minutes"),
        (Self(1800), "30", "Up to 30 minutes"),
        (Self(3600), "60", "Up to an hour"),
    ];
}

#[server(endpoint = "billing/draft", protocol = FormPost, input_derive = ())]
pub async fn draft_from_hours(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let one_or_all = |typed: &str| (typed != EVERY_CUSTOMER).then(|| parse::id(typed)).transpose();
    let (customer, from, to, lines, rounding) = form.read(|f| {
        let (from, to) = (f.required(FROM, parse::date), f.required(TO, parse::date));
        if to < from {
            f.reject(TO, "The end is before the start.");
        }
        let lines = f.optional(LINES, LinesBy::parse).unwrap_or_default();
        (f.required(CUSTOMER, one_or_all), from, to, lines, f.optional(ROUNDING, Rounding::parse))
    })?;
    let mut tx = form.begin().await?;
    let query = sqlx::query_scalar!(
        r#"select draft_from_hours($1, $2, $3, $4, $5, $6) as "drafts!""#,
        customer,
        from,
        to,
        lines.key(),
        rounding.map_or(1, |Rounding(seconds)| seconds),
        form.flag(TIMESHEET.name)
    );
    let drafts: Vec<Uuid> = query.fetch_one(tx.conn()).await?;
    let left = backlog(&mut tx, Dates::between(from, to), customer).await?;
    let left_out = (left.blocked > 0).then(|| {
        let lacking = if customer.is_some() { "no rate" } else { "no rate, project or customer" };
        format!("{} hours in these dates have {lacking}, and stay unbilled.", format::hours(left.blocked))
    });
    let done = match drafts.as_slice() {
        [] => {
            let why = left_out
                .unwrap_or_else(|| "Hours must be billable, transferred and not billed yet.".to_owned());
            return Err(AppError::invalid("", format!("There is nothing to bill in these dates. {why}")));
        }
        [only] => Done::at(invoice_url(*only)).saying("Draft created. Check it, and then issue it."),
        several => Done::at("/invoices?view=draft").saying(format!("{} drafts created.", several.len())),
    };
    tx.commit().await?;
    Ok(done.warnings(left_out))
}
