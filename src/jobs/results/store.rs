use super::model::{Group, Grouping, ReportFilter};
use crate::{
    access::{Acting, Permission},
    db::sql,
    error::Result,
    ui::Choice,
};

/// Months come in order, including empty ones in between. Customers and projects come by profit.
pub async fn groups(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Group>> {
    tx.user.require_permission(Permission::ProfitView)?;
    let [label, rest] = match filter.by {
        Grouping::Month => [
            "to_char(month, 'Mon YYYY')",
            "right join (select generate_series(date_trunc('month', min(completed_on)::timestamp),
                                                max(completed_on), '1 month') as month
                         from results) months on month = date_trunc('month', completed_on::timestamp)
             group by month order by month",
        ],
        Grouping::Customer => {
            ["customer_name(customer_id)", "group by customer_id order by sum(revenue - cost) desc, 1"]
        }
        Grouping::Project => [
            "coalesce(project_name(project_id), 'No project')",
            "group by project_id order by sum(revenue - cost) desc, 1",
        ],
    };
    let query = sql([
        "with results as (select * from job_results($1, $2) where currency = $3) select",
        label,
        "as label, count(revenue) as jobs,
         coalesce(sum(revenue), 0) as revenue, coalesce(sum(cost), 0) as cost
         from results",
        rest,
    ]);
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
