use super::model::{Group, Grouping, ReportFilter};
use crate::{
    access::{Acting, Permission},
    db::sql,
    error::Result,
    money::Currency,
    ui::Choice,
};

const SUMS: &str = "
    with results as (
        select * from results_with_labour($1, $2, $4, $5, $6) where currency = coalesce($3, currency))
    select count(*) filter (where is_job) as jobs, count(revenue) as results,
           coalesce(sum(revenue), 0) as revenue, coalesce(sum(revenue) filter (where is_from_hours), 0) as from_hours,
           coalesce(sum(cost), 0) as cost, sum(labour) as labour,";

/// After labour for someone who may know it.
pub async fn groups(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Group>> {
    let with_labour = tx.user.has_permission(Permission::LabourManage);
    load(tx, filter, with_labour).await
}

/// It reads no entries, so it is quick enough for a dashboard.
pub async fn groups_before_labour(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Group>> {
    load(tx, filter, false).await
}

/// One total for each currency, whatever the filter's own.
pub async fn totals(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<(Currency, Group)>> {
    tx.user.require_permission(Permission::ProfitView)?;
    let query =
        sqlx::query_as(sql([SUMS, "currency as label from results group by currency order by currency"]));
    let query = query.bind(filter.from).bind(filter.to).bind(None::<String>).bind(filter.customer);
    let query = query.bind(filter.project).bind(tx.user.has_permission(Permission::LabourManage));
    let totals: Vec<Group> = query.fetch_all(tx.conn()).await?;
    Ok(totals.into_iter().map(|total| (Currency::of(&total.label), total)).collect())
}

/// Months come in order, including empty ones in between. The others come by profit.
async fn load(tx: &mut Acting, filter: ReportFilter, with_labour: bool) -> Result<Vec<Group>> {
    tx.user.require_permission(Permission::ProfitView)?;
    let query = match filter.by {
        Grouping::Month => sql([
            SUMS,
            "to_char(month, 'Mon YYYY') as label, month::date as month
             from results
             right join (select generate_series(date_trunc('month', min(completed_on)::timestamp),
                                                max(completed_on), '1 month') as month
                         from results) months on month = date_trunc('month', completed_on::timestamp)
             group by months.month order by months.month",
        ]),
        Grouping::Customer => sql([
            SUMS,
            "coalesce(customer_name(customer_id), 'No customer') as label, customer_id as id
             from results
             group by customer_id order by sum(revenue - cost - coalesce(labour, 0)) desc, label",
        ]),
        Grouping::Project => sql([
            SUMS,
            "coalesce(project_name(project_id), 'No project') as label, project_id as id
             from results
             group by project_id order by sum(revenue - cost - coalesce(labour, 0)) desc, label",
        ]),
        // What someone may not open is added up by customer.
        Grouping::Job => sql([
            SUMS,
            "coalesce(job_id, invoice_id) as id,
             concat_ws(' · ', coalesce(
                 (select 'JO-' || number || ' · ' || left(description, 80)
                         || case when status = 'cancelled' then ' (cancelled)' else '' end
                  from job_orders where (org_id, id) = (current_org_id(), r.job_id)),
                 (select case when credited_id is null then 'Invoice ' else 'Credit note ' end || number
                  from invoices where (org_id, id) = (current_org_id(), r.invoice_id)),
                 case when is_job then 'Jobs' when buyer is null then 'Labour' else 'Invoices with no job' end),
                 customer_name(buyer)) as label
             from (select *, case when labour is null then customer_id end as buyer from results) r
             group by job_id, invoice_id, is_job, buyer
             order by sum(revenue - cost - coalesce(labour, 0)) desc, label",
        ]),
    };
    Ok(sqlx::query_as(query)
        .bind(filter.from)
        .bind(filter.to)
        .bind(filter.currency.code())
        .bind(filter.customer)
        .bind(filter.project)
        .bind(with_labour)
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
