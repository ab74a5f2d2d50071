-- The books, as statements and the accountant's export read them. In both views `gross` is what the row adds to
-- receivables, so credit notes, payments and write-offs are negative. Reversed payments are left out.

create view ledger with (security_invoker) as
select id, id as invoice_id, customer_id, currency, decimals, issued_on as day, number, null as reference,
       case when credited_id is null then 'invoice' else 'credit_note' end as kind,
       case when credited_id is null then total else -total end as gross
from invoices_here where status in ('sent', 'paid')
union all
select id, invoice_id, customer_id, currency, decimals, paid_on, number,
       case when kind <> 'write_off' then reference end, kind::text,
       case kind when 'refund' then amount else -amount end
from payments_here where reversed_at is null;

-- Each line gets the share of its rate's tax that makes the lines add up to the invoice. A void invoice has one
-- row with no amount, so that its number is accounted for.
create function journal(first_day date, last_day date)
returns table (day date, id uuid, place integer, kind text, number text, credited_number text, customer text,
               tax_number text, country text, job_number integer, description text, currency text,
               decimals smallint, quantity numeric, unit_price numeric, discount numeric, tax_name text,
               tax_rate numeric, net numeric, tax numeric, gross numeric)
language sql stable as $$
    with documents as (
        select *, case when credited_id is null then 1 else -1 end as sign from invoices
        where org_id = current_org_id() and issued_on between first_day and last_day),
    lines as (
        select l.*, coalesce(l.tax_rate, i.tax_rate) as rate,
               sum(l.amount) over (partition by i.id, coalesce(l.tax_rate, i.tax_rate) order by l.position)
                   as so_far
        from documents i join invoice_lines l on (l.org_id, l.invoice_id) = (i.org_id, i.id)
        where i.status <> 'void')
    select i.issued_on, i.id, coalesce(l.position, 0),
           case when i.status = 'void' then 'void' when sign = 1 then 'invoice' else 'credit_note' end,
           i.number, (select o.number from invoices o where (o.org_id, o.id) = (i.org_id, i.credited_id)),
           i.buyer_name, i.buyer_tax_number, i.buyer_country::text, i.job_number,
           coalesce(l.description, i.void_reason), i.currency, i.decimals, l.quantity::numeric,
           l.unit_price::numeric, l.discount::numeric, l.tax_name, l.rate,
           sign * l.amount, sign * t.tax, coalesce(sign * (l.amount + t.tax), 0)
    from documents i left join lines l on l.invoice_id = i.id,
    lateral (select round(so_far * rate * 0.01, i.decimals) - round((so_far - l.amount) * rate * 0.01, i.decimals)
                    + coalesce(l.tax_rounding, 0) as tax) t
    union all
    select p.paid_on, p.id, 0, p.kind::text, i.number, null, i.buyer_name, i.buyer_tax_number,
           i.buyer_country::text, i.job_number, p.reference, i.currency, i.decimals, null, null, null, t.name, t.rate,
           -p.net, p.net - p.amount, case p.kind when 'refund' then p.amount else -p.amount end
    from payments p join invoices i on (i.org_id, i.id) = (p.org_id, p.invoice_id)
    -- A write-off has its invoice's rate of tax, if that has only one.
    left join lateral (select min(l.tax_name) as name, min(coalesce(l.tax_rate, i.tax_rate)) as rate
                       from invoice_lines l where (l.org_id, l.invoice_id) = (i.org_id, i.id) and p.kind = 'write_off'
                       having count(distinct coalesce(l.tax_rate, i.tax_rate)) = 1) t on true
    where p.org_id = current_org_id() and p.paid_on between first_day and last_day and p.reversed_at is null
$$;

grant select on ledger to vantage_app;
