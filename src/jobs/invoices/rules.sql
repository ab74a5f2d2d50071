-- Invoices and credit notes: who may read them, how they add up, and what every change of one starts and ends
-- with. Requests only read these tables. Each change is a function that first locks the invoice's job.

-- The next two triggers bind the tables' owner as well, so no function can alter an issued invoice either.
create function freeze_issued_invoice() returns trigger language plpgsql as $$
declare
    changeable constant text[] := '{status,void_reason,is_credited,is_overpaid,version,updated_by,updated_at}';
begin
    if tg_op = 'DELETE' or old.status = 'void'
       or to_jsonb(new) - changeable <> to_jsonb(old) - changeable then
        perform refuse(403, '${ALREADY_ISSUED}');
    end if;
    return new;
end $$;

create function price_invoice_line() returns trigger language plpgsql as $$
declare
    invoice record;
    gross numeric;
begin
    -- The loop finds no invoice when a draft is being deleted together with its lines.
    for invoice in select status, decimals from invoices
                   where (org_id, id) in ((old.org_id, old.invoice_id), (new.org_id, new.invoice_id))
                   for share
    loop
        if invoice.status <> 'draft' then
            perform refuse(403, '${ALREADY_ISSUED}');
        elsif tg_op <> 'DELETE' then
            new.unit_price := tidy_price(new.unit_price, invoice.decimals);
            gross := round(new.quantity * new.unit_price, invoice.decimals);
            new.discount := round(coalesce(abs(gross) * new.discount_percent * 0.01, new.discount), invoice.decimals);
            if new.discount > greatest(gross, 0) then
                perform refuse(422, '${DISCOUNT_TOO_LARGE}');
            end if;
            new.amount := gross - coalesce(new.discount, 0);
        end if;
    end loop;
    return case tg_op when 'DELETE' then old else new end;
end $$;

create trigger keep_issued before update or delete on invoices
for each row when (old.status <> 'draft') execute function freeze_issued_invoice();
create trigger stamp before update on invoices for each row execute function stamp_update();
create trigger price before insert or update or delete on invoice_lines
for each row execute function price_invoice_line();

call audit_table('invoices', 'invoices.view');
call audit_table('invoice_lines', 'invoices.view', 'invoice_id, position');
call audit_table('payments', 'invoices.view');
call audit_table('invoice_follow_ups', 'invoices.view');
call audit_table('recurring_invoices', 'invoices.view');
call audit_table('invoice_settings', 'invoices.view');
call audit_table('tax_rates', 'invoices.view');

do $$
declare
    name text;
begin
    foreach name in array '{invoices, invoice_lines, payments, invoice_follow_ups, recurring_invoices,
                            invoice_settings, tax_rates}'::text[]
    loop
        execute format('alter table %I enable row level security', name);
        execute format('grant select on %I to vantage_app', name);
        execute format($p$create policy read on %I for select
                          using (org_id = (select current_org_id())
                                 and (select has_permission('invoices.view')))$p$, name);
    end loop;
end $$;

-- Tax is rounded once for each rate. `flat` is the invoice's own rate, for the lines that have none.
create function invoice_taxes(org uuid, invoice uuid, flat numeric, places integer)
returns table (rate numeric, net numeric, tax numeric) language sql stable as $$
    select coalesce(tax_rate, flat), sum(amount),
           round(sum(amount) * coalesce(tax_rate, flat) * 0.01, places) + coalesce(sum(tax_rounding), 0)
    from invoice_lines where (org_id, invoice_id) = (org, invoice)
    group by coalesce(tax_rate, flat)
$$;

-- A balance is computed, never stored. It is 0 for a draft, a credit note or a void invoice, and negative while
-- a refund is due. `paid` is after refunds.
create view invoices_here with (security_invoker) as
select i.*, coalesce(buyer_name, customer_name(customer_id)) as customer,
       subtotal, tax, subtotal + tax as total, only_tax_rate, paid, credited, written_off,
       case when status in ('sent', 'paid') and credited_id is null
            then subtotal + tax - paid - credited - written_off else 0 end as balance,
       case when status = 'sent' then greatest((select today_here()) - due_on, 0) else 0 end as days_overdue,
       exists (select from invoice_follow_ups f
               where (f.org_id, f.invoice_id, f.state) = (i.org_id, i.id, 'sent')) as was_mailed
from invoices i
left join lateral (
    select coalesce(sum(net), 0) as subtotal, coalesce(sum(tax), 0) as tax,
           case when count(*) = 1 then min(rate) end as only_tax_rate
    from invoice_taxes(i.org_id, i.id, i.tax_rate, i.decimals)) lines on true
left join lateral (
    select coalesce(sum(case kind when 'payment' then amount when 'refund' then -amount end), 0) as paid,
           coalesce(sum(amount) filter (where kind = 'write_off'), 0) as written_off
    from payments p
    where (p.org_id, p.invoice_id) = (i.org_id, i.id) and reversed_at is null) received on true
left join lateral (
    select coalesce(sum(t.net + t.tax), 0) as credited
    from invoices c, invoice_taxes(c.org_id, c.id, c.tax_rate, c.decimals) t
    where (c.org_id, c.credited_id) = (i.org_id, i.id) and c.status = 'paid') credits on true
where i.org_id = (select current_org_id());

grant select on invoices_here to vantage_app;

-- The functions below run with their caller's rights, so they give a request nothing that it could not get
-- directly.

-- A job's agreed revenue, less its invoices of these statuses. All of it is before tax and discounts. An invoice
-- that is credited in full no longer counts.
create function revenue_beyond(job uuid, counted invoice_status[] default '{draft,sent,paid}')
returns numeric language plpgsql stable as $$
begin
    return (select coalesce(sum(amount), 0) from job_revenue_lines
            where (org_id, job_id) = (current_org_id(), job))
         - (select coalesce(sum(l.amount + coalesce(l.discount, 0)), 0) from invoices i
            join invoice_lines l on (l.org_id, l.invoice_id) = (i.org_id, i.id)
            where (i.org_id, i.job_id) = (current_org_id(), job) and i.status = any (counted)
              and i.credited_id is null and i.is_credited is not true);
end $$;

create function require_invoicing() returns void language plpgsql stable as $$
begin
    if not has_permission('invoices.manage') then
        perform refuse(403, 'This takes the permission to manage invoices.');
    end if;
end $$;

-- Always locks the job before the invoice, so that two changes never deadlock.
-- A null `read_version` skips the check of the version.
create function lock_invoice(invoice uuid, read_version integer, wanted invoice_status[])
returns invoices language plpgsql as $$
declare
    org constant uuid := current_org_id();
    locked invoices;
begin
    perform require_invoicing();
    perform from job_orders
    where (org_id, id) = (org, (select job_id from invoices where (org_id, id) = (org, invoice)))
    for no key update;
    select * into locked from invoices where (org_id, id) = (org, invoice) for no key update;
    if not found then
        perform refuse(404, 'There is no such invoice.');
    elsif locked.version <> read_version then
        perform refuse(409, 'This invoice was changed while you had it open, so nothing was saved. '
                            'Check it, then try again.');
    elsif locked.status <> all (wanted) then
        perform refuse(403, format('This can''t be done to a %s invoice.', locked.status));
    end if;
    return locked;
end $$;

-- By how much a job earns less than was agreed, and why. What was credited in full counts until it has been
-- invoiced again. What has not been invoiced counts once the job is closed or cancelled.
create function reductions_of(job job_orders) returns table (kind text, amount numeric)
language sql stable as $$
    with issued as (
        select i.id, i.credited_id, i.is_credited is true as is_credited, l.net, l.discount
        from invoices i,
             lateral (select sum(amount) as net, coalesce(sum(discount), 0) as discount from invoice_lines
                      where (org_id, invoice_id) = (i.org_id, i.id)) l
        where (i.org_id, i.job_id) = (job.org_id, job.id) and i.status in ('sent', 'paid')),
    standing as (select * from issued where credited_id is null and not is_credited),
    rest as (select revenue_beyond(job.id, '{sent,paid}') as unbilled,
                    (select coalesce(sum(net + discount), 0) from issued where is_credited) as withdrawn)
    select kind, amount
    from rest, lateral (values
        ('discounts', (select sum(discount) from standing)),
        ('credits', least(unbilled, withdrawn)
                    + (select coalesce(sum(net), 0) from issued where credited_id in (select id from standing))),
        ('write_offs', (select sum(p.net) from payments p
                        where p.org_id = job.org_id and p.invoice_id in (select id from issued)
                          and p.reversed_at is null)),
        ('not_invoiced', case when job.status in ('closed', 'cancelled')
                              then unbilled - least(unbilled, withdrawn) end)) found (kind, amount)
    where amount <> 0
$$;

-- Brings a job's status and reductions in line with its invoices. The caller holds the job's lock.
create function settle_job(job uuid) returns void language plpgsql as $$
declare
    org constant uuid := current_org_id();
    is_covered constant boolean := revenue_beyond(job, '{sent,paid}') = 0
        and exists (select from invoices where (org_id, job_id) = (org, job) and status in ('sent', 'paid'));
begin
    update job_orders set status = case when is_covered then 'invoiced' else 'completed' end::job_status
    where (org_id, id) = (org, job) and status = case when is_covered then 'completed' else 'invoiced' end::job_status;
    with due as (select r.* from job_orders j, reductions_of(j) r where (j.org_id, j.id) = (org, job)),
         gone as (delete from job_reductions
                  where (org_id, job_id) = (org, job) and kind not in (select kind from due))
    insert into job_reductions select org, job, kind, amount from due
    on conflict (org_id, job_id, kind) do update set amount = excluded.amount;
end $$;

-- Brings an issued invoice's status in line with its balance. It always raises the version, so a form that is
-- sent twice counts once.
create function settle_invoice(invoice uuid) returns void language plpgsql as $$
declare
    job uuid;
begin
    update invoices i
    set status = case when h.balance > 0 then 'sent' else 'paid' end::invoice_status,
        is_credited = nullif(h.credited = h.total, false), is_overpaid = nullif(h.balance < 0, false)
    from invoices_here h
    where (i.org_id, i.id) = (h.org_id, invoice) and h.id = invoice
    returning i.job_id into job;
    perform settle_job(job) where job is not null;
end $$;
