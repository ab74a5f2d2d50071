use super::model::{Group, Grouping, ReportFilter};
use crate::{
    access::{Acting, Permission},
    db::sql,
    error::Result,
    ui::Choice,
};

const SUMS: &str = "
    with results as (
        select * from job_results($1, $2)
        where currency = $3 and customer_id = coalesce($4, customer_id)
          and ($5::uuid is null or coalesce(project_id, '00000000-0000-0000-0000-000000000000') = $5))
    select count(*) filter (where is_job) as jobs, count(revenue) as results,
           coalesce(sum(revenue), 0) as revenue, coalesce(sum(cost), 0) as cost,";

/// Months come in order, including empty ones in between. The others come by profit.
pub async fn groups(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Group>> {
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
            "customer_name(customer_id) as label, customer_id as id
             from results
             group by customer_id order by sum(revenue - cost) desc, label",
        ]),
        Grouping::Project => sql([
            SUMS,
            "coalesce(project_name(project_id), 'No project') as label, project_id as id
             from results
             group by project_id order by sum(revenue - cost) desc, label",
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
                 case when is_job then 'Jobs' else 'Invoices with no job' end), customer_name(customer_id)) as label
             from results r
             group by job_id, invoice_id, is_job, customer_id order by sum(revenue - cost) desc, label",
        ]),
    };
    Ok(sqlx::query_as(query)
        .bind(filter.from)
        .bind(filter.to)
        .bind(filter.currency.code())
        .bind(filter.customer)
        .bind(filter.project)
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
