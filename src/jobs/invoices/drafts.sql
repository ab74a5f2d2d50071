-- Drafting, saving and deleting an invoice.

-- What is left to invoice on one job or, if `job` is null, on each completed one. Invoicing does not need
-- `jobs.view`, but without it descriptions and unfinished jobs are left out.
create function job_billing(job uuid)
returns table (id uuid, number integer, customer text, description text, currency text, decimals smallint,
               completed_on date, is_completed boolean, remainder numeric, is_active boolean)
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan as $$
declare
    sees_jobs constant boolean := has_permission('jobs.view');
begin
    if not has_permission('invoices.view') then
        perform refuse(403, 'This takes the permission to see invoices.');
    end if;
    return query
    select j.id, j.number, customer_name(j.customer_id), case when sees_jobs then j.description end,
           j.currency, j.decimals, j.completed_on, j.status = 'completed', revenue_beyond(j.id),
           j.status = 'active'
    from job_orders j
    where j.org_id = current_org_id() and (j.id = job or job is null and j.status = 'completed')
      and (sees_jobs or j.completed_on is not null);
end $$;

-- The lines of a job that no other invoice has, known by their descriptions, and one more that takes off
-- whatever else has been invoiced, such as a deposit. It runs with its caller's rights.
create function unbilled_lines(job job_orders)
returns table (description text, quantity numeric, unit_price numeric, place integer)
language sql stable as $$
    with billed as (
        select l.description, sum(l.amount + coalesce(l.discount, 0)) as amount
        from invoices i join invoice_lines l on (l.org_id, l.invoice_id) = (i.org_id, i.id)
        where (i.org_id, i.job_id) = (job.org_id, job.id)
          and i.status <> 'void' and i.credited_id is null and i.is_credited is not true
        group by l.description),
    remaining as (
        select l.*, b.amount is null as is_untouched,
               least(l.amount, sum(l.amount) over (partition by l.description order by l.position)
                               - coalesce(b.amount, 0)) as rest
        from job_revenue_lines l left join billed b using (description)
        where (l.org_id, l.job_id) = (job.org_id, job.id)),
    kept as (
        select description, position, rest, unit_price,
               case when rest = amount then quantity
                    when round(round(rest / unit_price, 4) * unit_price, job.decimals) = rest
                    then trim_scale(round(rest / unit_price, 4)) end as units
        from remaining where rest > 0 or is_untouched),
    other as (select revenue_beyond(job.id) - (select coalesce(sum(rest), 0) from kept) as amount)
    select description, coalesce(units, 1), case when units is null then rest else unit_price end, position
    from kept
    union all
    select case when amount > 0 then 'Remainder of job order JO-' || job.number
                else left(concat_ws(': ', 'Less invoiced earlier',
                                    (select string_agg(number, ', ' order by id) from invoices
                                     where (org_id, job_id) = (job.org_id, job.id) and status <> 'void'
                                       and credited_id is null and is_credited is not true)), 200) end,
           1, amount, 1000000
    from other where amount <> 0
$$;

-- Drafts an invoice for all that is left to invoice on the job or, with `deposit`, for that percentage of its
-- revenue. A later part is taxed like the earlier ones, and the first at the default rate if that is wanted.
create function draft_invoice(job uuid, deposit numeric default null, at_default_tax boolean default false)
returns uuid language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    sees_jobs constant boolean := has_permission('jobs.view');
    billed job_orders;
    earlier invoices;
    invoice uuid;
begin
    perform require_invoicing();
    select * into billed from job_orders
    where (org_id, id) = (org, job) and (sees_jobs or completed_on is not null) for no key update;
    if not found then
        perform refuse(404, 'There is no such job order.');
    elsif billed.status not in ('active', 'completed') or revenue_beyond(job) <= 0 then
        perform refuse(403, 'Only an active or completed job with something left to invoice can be invoiced.');
    end if;
    select * into earlier from invoices
    where (org_id, job_id) = (org, job) and status <> 'void' and credited_id is null and is_credited is not true
    order by id limit 1;
    insert into invoices (job_id, job_number, customer_id, currency, decimals, is_deposit, subject,
                          work_from, work_to, tax_rate, order_number)
    select job, billed.number, billed.customer_id, billed.currency, billed.decimals,
           nullif(billed.status = 'active', false), case when sees_jobs then billed.description end,
           case when sees_jobs and billed.start_date <= coalesce(last_day, 'infinity') then billed.start_date end,
           last_day, coalesce(earlier.tax_rate, 0), earlier.order_number
    from coalesce(billed.completed_on, billed.end_date) last_day
    returning id into invoice;

    if deposit is not null then
        insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
        values (invoice, 1, format('Deposit of %s%% on job order JO-%s', trim_scale(deposit), billed.number), 1,
                least(round(revenue_beyond(job, '{}') * deposit * 0.01, billed.decimals), 999999999999));
    elsif (select count(*) <= 100 and max(abs(unit_price)) < 1e12 from unbilled_lines(billed)) then
        insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
        select invoice, row_number() over (order by place), description, quantity, unit_price
        from unbilled_lines(billed);
    else
        insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
        values (invoice, 1, 'Remainder of job order JO-' || billed.number,
                1, least(revenue_beyond(job), 999999999999));
    end if;
    if revenue_beyond(job) < 0 then
        perform refuse(422, 'This deposit is more than is left to invoice on this job.', 'deposit_percent');
    end if;

    update invoice_lines l set (tax_rate, tax_kind, tax_name, tax_wording) = (
        select e.tax_rate, e.tax_kind, e.tax_name, e.tax_wording from invoice_lines e
        where (e.org_id, e.invoice_id) = (org, earlier.id)
        order by e.description <> l.description, e.position limit 1)
    where (org_id, invoice_id) = (org, invoice) and earlier.id is not null;
    update invoice_lines l set (tax_rate, tax_kind, tax_name, tax_wording) = (r.rate, r.kind, r.name, r.wording)
    from tax_rates r
    where (l.org_id, l.invoice_id) = (org, invoice) and r.org_id = org and r.is_default
      and earlier.id is null and at_default_tax;
    return invoice;
end $$;

-- An empty draft with no job.
create function draft_one_off_invoice(customer uuid, code text, places smallint) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    invoice uuid;
begin
    perform require_invoicing();
    if not is_open_customer(customer) then
        perform refuse(404, 'There is no such customer.');
    elsif code !~ '^[A-Z]{3}$' or places not between 0 and 4 then
        perform refuse(422, 'This is not a currency.', 'currency');
    end if;
    insert into invoices (customer_id, currency, decimals) values (customer, code, places)
    returning id into invoice;
    return invoice;
end $$;

-- `lines` is an array of objects with the columns of `invoice_lines`. It writes line by line, so that the audit
-- log shows only what changed. It runs with its caller's rights.
create function write_invoice_lines(invoice uuid, lines jsonb) returns void language sql as $$
    delete from invoice_lines
    where (org_id, invoice_id) = (current_org_id(), invoice) and position > jsonb_array_length(lines);
    insert into invoice_lines as saved (invoice_id, position, description, quantity, unit_price,
                                        discount_percent, discount, tax_rate, tax_kind, tax_name, tax_wording)
    select invoice, ordinality, description, quantity, unit_price,
           discount_percent, discount, tax_rate, tax_kind, tax_name, tax_wording
    from jsonb_populate_recordset(null::invoice_lines, lines) with ordinality
    on conflict (org_id, invoice_id, position) do update
    set (description, quantity, unit_price, discount_percent, discount, tax_rate, tax_kind, tax_name, tax_wording)
        = (excluded.description, excluded.quantity, excluded.unit_price, excluded.discount_percent,
           excluded.discount, excluded.tax_rate, excluded.tax_kind, excluded.tax_name, excluded.tax_wording);
$$;

create function require_an_amount(invoice uuid) returns void language plpgsql stable as $$
begin
    if not (select subtotal > 0 and total > 0 from invoices_here where id = invoice) then
        perform refuse(422, '${NEEDS_AN_AMOUNT}');
    end if;
end $$;

-- `terms` is an object with those of the draft's columns that change.
create function save_draft(invoice uuid, read_version integer, terms jsonb, lines jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    draft constant invoices := lock_invoice(invoice, read_version, '{draft}');
    typed constant invoices := jsonb_populate_record(draft, terms);
begin
    update invoices
    set (tax_rate, due_on, note, subject, work_from, work_to, order_number)
        = (typed.tax_rate, typed.due_on, typed.note, typed.subject, typed.work_from, typed.work_to,
           typed.order_number)
    where (org_id, id) = (draft.org_id, invoice);
    perform write_invoice_lines(invoice, lines);
    perform require_an_amount(invoice);
    if draft.job_id is not null and revenue_beyond(draft.job_id) < 0 then
        perform refuse(422, 'These lines come to more than is left to invoice on this job.');
    end if;
end $$;

-- Offered by an earlier release.
create function save_invoice(invoice uuid, read_version integer, rate numeric, due date, remark text,
                             descriptions text[], quantities numeric[], prices numeric[]) returns void
language sql as $$
    select save_draft(invoice, read_version, jsonb_build_object('tax_rate', rate, 'due_on', due, 'note', remark),
                      (select coalesce(jsonb_agg(line), '[]')
                       from unnest(descriptions, quantities, prices) line (description, quantity, unit_price)))
$$;

create function delete_invoice(invoice uuid, read_version integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_invoice(invoice, read_version, '{draft}');
    delete from invoices where (org_id, id) = (current_org_id(), invoice);
end $$;
