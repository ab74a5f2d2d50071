-- Invoices: who may read them, and the functions that draft, save, issue, void and delete one.
-- Requests only read these tables. Each change is a function that first locks the invoice's job.

-- The next two triggers bind the tables' owner as well, so no function can alter an issued invoice either.
create function freeze_issued_invoice() returns trigger language plpgsql as $$
declare
    changeable constant text[] := '{status,void_reason,version,updated_by,updated_at}';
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
begin
    -- The loop finds no invoice when a draft is being deleted together with its lines.
    for invoice in select status, decimals from invoices
                   where (org_id, id) in ((old.org_id, old.invoice_id), (new.org_id, new.invoice_id))
                   for share
    loop
        if invoice.status <> 'draft' then
            perform refuse(403, '${ALREADY_ISSUED}');
        elsif tg_op <> 'DELETE' then
            new.unit_price := round(new.unit_price, invoice.decimals);
            new.amount := round(new.quantity * new.unit_price, invoice.decimals);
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

alter table invoices enable row level security;
alter table invoice_lines enable row level security;

grant select on invoices, invoice_lines to vantage_app;

create policy read on invoices for select
using (org_id = (select current_org_id()) and (select has_permission('invoices.view')));

create policy read on invoice_lines for select
using (org_id = (select current_org_id()) and (select has_permission('invoices.view')));

-- The next four functions run with their caller's rights, so they give a request nothing that it could not
-- get directly.

-- A job's revenue, less its invoices of these statuses. All of it is before tax.
create function revenue_beyond(job uuid, counted invoice_status[] default '{draft,sent,paid}')
returns numeric language plpgsql stable as $$
begin
    return (select coalesce(sum(amount), 0) from job_revenue_lines
            where (org_id, job_id) = (current_org_id(), job))
         - (select coalesce(sum(l.amount), 0) from invoices i
            join invoice_lines l on (l.org_id, l.invoice_id) = (i.org_id, i.id)
            where (i.org_id, i.job_id) = (current_org_id(), job) and i.status = any (counted));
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

create function issue_invoice_on(draft invoices, day date) returns void language plpgsql as $$
declare
    year constant text := to_char(day, 'YYYY');
    serial constant integer := next_number(draft.org_id, 'invoice ' || year);
begin
    update invoices i
    set status = 'sent',
        number = year || to_char(serial, '"-"FM9999990000'),
        issued_on = day, issued_by = current_user_id(),
        due_on = coalesce(i.due_on, day + c.payment_terms_days),
        seller_name = o.name, seller_details = o.invoice_details,
        buyer_name = c.name, buyer_address = c.address, buyer_tax_number = c.tax_number
    from customers c join organizations o on o.id = c.org_id
    where (i.org_id, i.id) = (draft.org_id, draft.id) and (c.org_id, c.id) = (i.org_id, i.customer_id);
    update job_orders set status = 'invoiced'
    where (org_id, id, status) = (draft.org_id, draft.job_id, 'completed')
      and revenue_beyond(draft.job_id, '{sent,paid}') = 0;
end $$;

-- What is left to invoice on one job or, if `job` is null, on each completed one. Invoicing does not need
-- `jobs.view`, but without it descriptions and unfinished jobs are left out.
create function job_billing(job uuid)
returns table (id uuid, number integer, customer text, description text, currency text, decimals smallint,
               completed_on date, is_completed boolean, remainder numeric)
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
           j.currency, j.decimals, j.completed_on, j.status = 'completed', revenue_beyond(j.id)
    from job_orders j
    where j.org_id = current_org_id() and (j.id = job or job is null and j.status = 'completed')
      and (sees_jobs or j.completed_on is not null);
end $$;

-- Drafts an invoice for all that is left to invoice on the job.
create function draft_invoice(job uuid) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    done job_orders;
    invoice uuid;
begin
    perform require_invoicing();
    select * into done from job_orders where (org_id, id) = (org, job) for no key update;
    if not found then
        perform refuse(404, 'There is no such job order.');
    elsif done.status <> 'completed' or revenue_beyond(job) <= 0 then
        perform refuse(403, 'Only a completed job with something left to invoice can be invoiced.');
    end if;
    insert into invoices (job_id, job_number, customer_id, currency, decimals)
    values (job, done.number, done.customer_id, done.currency, done.decimals) returning id into invoice;
    if revenue_beyond(job) = revenue_beyond(job, '{}') then
        insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
        select invoice, position, description, quantity, unit_price
        from job_revenue_lines where (org_id, job_id) = (org, job);
    else
        insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
        values (invoice, 1, 'Remainder of job order JO-' || done.number,
                1, least(revenue_beyond(job), 999999999999));
    end if;
    return invoice;
end $$;

create function save_invoice(invoice uuid, read_version integer, rate numeric, due date, remark text,
                             descriptions text[], quantities numeric[], prices numeric[]) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    draft constant invoices := lock_invoice(invoice, read_version, '{draft}');
begin
    update invoices set (tax_rate, due_on, note) = (rate, due, remark)
    where (org_id, id) = (draft.org_id, invoice);
    -- Line by line, so that the audit log shows only what changed.
    delete from invoice_lines
    where (org_id, invoice_id) = (draft.org_id, invoice) and position > cardinality(descriptions);
    insert into invoice_lines (invoice_id, description, quantity, unit_price, position)
    select invoice, * from unnest(descriptions, quantities, prices) with ordinality
    on conflict (org_id, invoice_id, position) do update
    set (description, quantity, unit_price)
        = (excluded.description, excluded.quantity, excluded.unit_price);
    if not exists (select from invoice_lines
                   where (org_id, invoice_id) = (draft.org_id, invoice) and amount > 0) then
        perform refuse(422, 'An invoice needs at least one line with an amount.');
    elsif revenue_beyond(draft.job_id) < 0 then
        perform refuse(422, 'These lines come to more than is left to invoice on this job.');
    end if;
end $$;

create function delete_invoice(invoice uuid, read_version integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_invoice(invoice, read_version, '{draft}');
    delete from invoices where (org_id, id) = (current_org_id(), invoice);
end $$;

create function issue_invoice(invoice uuid, read_version integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    draft constant invoices := lock_invoice(invoice, read_version, '{draft}');
begin
    if draft.due_on < today_here() then
        perform refuse(422, 'The due date has passed. Edit the draft, and choose a later one or none.',
                       'due_date');
    end if;
    perform issue_invoice_on(draft, today_here());
end $$;

create function void_invoice(invoice uuid, read_version integer, reason text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    issued constant invoices := lock_invoice(invoice, read_version, '{sent}');
begin
    if exists (select from payments
               where (org_id, invoice_id) = (issued.org_id, invoice) and reversed_at is null) then
        perform refuse(403, '${HAS_PAYMENTS}');
    elsif reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    update invoices set status = 'void', void_reason = reason where (org_id, id) = (issued.org_id, invoice);
    update job_orders set status = 'completed'
    where (org_id, id) = (issued.org_id, issued.job_id) and status in ('invoiced', 'closed');
end $$;
