use chrono::NaiveDate;
use leptos::prelude::*;

use super::week::day_url;
use crate::{
    access::Permission,
    islands::permissions::use_permissions,
    ui::{Here, PageHeader, Tabs},
};

#[component]
pub fn Header(
    /// The day that the week and the day view both open on, if that is not today.
    #[prop(optional_no_strip)]
    day: Option<NaiveDate>,
) -> impl IntoView {
    let (me, here) = (use_permissions(), Here::get().path);
    let records = me.has_permission(Permission::TimeRecord);
    let pages = [
        ("/timesheet", day.map(|day| format!("/timesheet?week={day}")), "Week", records),
        ("/timesheet/day", day.map(day_url), "Day", records),
        ("/timesheet/approvals", None, "Approvals", me.has_permission(Permission::TimeApprove)),
    ];
    let tabs: Vec<(String, &str, bool)> = (pages.into_iter().filter(|(.., is_open)| *is_open))
        .map(|(path, url, label, _)| (url.unwrap_or(path.to_owned()), label, path == here))
        .collect();
    let month_end = (here == "/timesheet/approvals")
        .then(|| view! { <a class="button" href="/month-end">"Month's end"</a> });
    view! { <PageHeader title="Timesheet">{month_end}</PageHeader> <Tabs tabs /> }.into_any()
}
