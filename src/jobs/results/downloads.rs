use axum::response::Response;

use super::{
    model::{Group, ReportFilter},
    store,
};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
    money::{self, Currency},
};

impl Exportable for (Group, Currency) {
    const SUBJECT: &'static str = "profit_and_loss";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let (group, currency) = self;
        let [revenue, cost, profit] =
            [group.revenue, group.cost, group.profit()].map(|amount| currency.round(amount).into());
        let margin = money::percent(group.profit(), group.revenue).into();
        vec![
            group.label.into(),
            Cell::Count(group.jobs),
            currency.code().to_owned().into(),
            revenue,
            cost,
            profit,
            margin,
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let user = visit.user()?;
    let filter = visit.query.read(|f| ReportFilter::read(f, &user))?;
    let groups = store::groups(&mut visit.begin().await?, filter).await?;
    let rows = futures_util::stream::iter(groups.into_iter().map(move |group| Ok((group, filter.currency))));
    let headings = [filter.by.heading(), "Jobs", "Currency", "Revenue", "Cost", "Profit", "Margin %"];
    download
        .write(headings, rows)
        .await?
        .send(&format!("profit-and-loss-{}-to-{}", filter.from, filter.to))
        .await
}
