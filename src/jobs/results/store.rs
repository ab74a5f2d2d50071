use super::model::{Group, Grouping, ReportFilter};
use crate::{
    access::{Acting, Permission},
    db::sql,
    error::Result,
    ui::Choice,
};

const SUMS: &str = "
    with results as (select * from job_results($1, $2) where currency = $3)
    select count(revenue) as jobs, coalesce(sum(revenue), 0) as revenue, coalesce(sum(cost), 0) as cost,";

/// Months come in order, including empty ones in between. Customers and projects come by profit.
pub async fn groups(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Group>> {
    tx.user.require_permission(Permission::ProfitView)?;
    let query = match filter.by {
        Grouping::Month => sql([
            SUMS,
            "to_char(month, 'Mon YYYY') as label
             from results
             right join (select generate_series(date_trunc('month', min(completed_on)::timestamp),
                                                max(completed_on), '1 month') as month
                         from results) months on month = date_trunc('month', completed_on::timestamp)
             group by month order by month",
        ]),
        Grouping::Customer => sql([
            SUMS,
            "customer_name(customer_id) as label
             from results
             group by customer_id order by sum(revenue - cost) desc, label",
        ]),
        Grouping::Project => sql([
            SUMS,
            "coalesce(project_name(project_id), 'No project') as label
             from results
             group by project_id order by sum(revenue - cost) desc, label",
        ]),
    };
    Ok(sqlx::query_as(query)
        .bind(filter.from)
        .bind(filter.to)
        .bind(filter.currency.code())
        .fetch_all(tx.conn())
        .await?)
}

pub async fn currencies(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Choice>> {
    let query = sqlx::query_as!(
        Choice,
        r#"select currency as "value!", currency as "label!"
           from job_currencies($1, $2) currency
           order by 1"#,
        filter.from,
        filter.to
    );
    Ok(query.fetch_all(tx.conn()).await?)
}
