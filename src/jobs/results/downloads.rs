use axum::response::Response;

use super::{
    model::{Group, ReportFilter},
    store,
};
use crate::{
    access::{EffectiveUser, Permission},
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
    money::{self, Currency, Decimal},
};

impl Exportable for (Group, Currency) {
    const SUBJECT: &'static str = "profit_and_loss";

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let (group, currency) = self;
        let amount = |amount: Decimal| Cell::from(currency.round(amount));
        let margin = |profit: Decimal| Cell::from(money::percent(profit, group.revenue));
        let mut cells =
            vec![group.label.clone().into(), Cell::Count(group.jobs), currency.code().to_owned().into()];
        cells.extend([group.revenue, group.cost, group.before_labour()].map(amount));
        cells.extend([margin(group.before_labour()), amount(group.from_hours)]);
        if user.has_permission(Permission::LabourManage) {
            cells.extend([
                amount(group.labour.unwrap_or_default()),
                amount(group.profit()),
                margin(group.profit()),
            ]);
        }
        cells
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let user = visit.user()?;
    let filter = visit.query.read(|f| ReportFilter::read(f, &user))?;
    let groups = store::groups(&mut visit.begin().await?, filter).await?;
    let rows = futures_util::stream::iter(groups.into_iter().map(move |group| Ok((group, filter.currency))));
    // Scripts read the first seven, so "Profit" stays what it is before labour.
    let mut headings = vec![
        filter.by.heading(),
        "Jobs",
        "Currency",
        "Revenue",
        "Cost",
        "Profit",
        "Margin %",
        "Revenue from hours",
    ];
    if user.has_permission(Permission::LabourManage) {
        headings.extend(["Labour", "Profit after labour", "Margin after labour %"]);
    }
    download
        .named(format!("profit-and-loss-{}-to-{}", filter.from, filter.to))
        .write(headings, rows)
        .await?
        .respond()
        .await
}
