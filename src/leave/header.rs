use leptos::prelude::*;

use crate::{
    access::Permission,
    islands::permissions::use_permissions,
    ui::{Here, PageHeader, Tabs},
};

#[component]
pub fn Header(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    let (me, here) = (use_permissions(), Here::get().path);
    let manages = me.has_permission(Permission::LeaveManage);
    let pages = [
        ("/leave", "My leave", me.has_permission(Permission::LeaveRequest)),
        ("/leave/requests", "Requests", true),
        ("/leave/calendar", "Who is away", true),
        ("/leave/payroll", "Payroll", manages),
        ("/leave/settings", "Settings", manages),
    ];
    let tabs: Vec<(String, &str, bool)> = (pages.into_iter().filter(|(.., is_open)| *is_open))
        .map(|(path, label, _)| (path.to_owned(), label, path == here))
        .collect();
    view! { <PageHeader title="Leave">{children.map(|children| children())}</PageHeader> <Tabs tabs /> }
        .into_any()
}
