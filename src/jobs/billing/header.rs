use leptos::prelude::*;

use crate::{
    access::Permission,
    islands::permissions::use_permissions,
    ui::{Here, PageHeader, Tabs},
};

#[component]
pub fn Header(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    let (me, here) = (use_permissions(), Here::get().path);
    let bills = me.has_permission(Permission::InvoicesView);
    let pages = [
        ("/billing", "To bill", bills),
        ("/billing/hours", "Hours", bills),
        ("/billing/rates", "Billing rates", true),
        ("/billing/costs", "Cost rates", me.has_permission(Permission::LabourManage)),
    ];
    let tabs: Vec<(String, &str, bool)> = (pages.into_iter().filter(|(.., is_open)| *is_open))
        .map(|(path, label, _)| (path.to_owned(), label, path == here))
        .collect();
    view! {
        <PageHeader title="Billing">
            {bills.then(|| view! { <a class="button" href="/month-end">"Month's end"</a> })}
            {children.map(|children| children())}
        </PageHeader>
        <Tabs tabs />
    }
    .into_any()
}
