-- Telling those who invoice that a job is ready for it, and that an invoice is overdue. No title has an amount.

create function job_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select 'JO-' || number || ' · ' || customer_name(customer_id) from job_orders
            where (org_id, id) = (current_org_id(), wanted) and (select has_permission('jobs.view')));
end $$;

create function invoice_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select coalesce(case when credited_id is null then 'Invoice ' else 'Credit note ' end || number,
                            'Draft invoice') || ' · ' || coalesce(buyer_name, customer_name(customer_id))
            from invoices
            where (org_id, id) = (current_org_id(), wanted) and (select has_permission('invoices.view')));
end $$;

create function notice_job_to_invoice() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if (old.status, new.status) = ('active', 'completed') and revenue_beyond(new.id) > 0 then
        perform notify(new.org_id, array(select id from holders_of('invoices.manage')),
                       'job_orders', new.id, 'submitted');
    else
        perform settle_notices(new.org_id, new.id, 'submitted');
    end if;
    return null;
end $$;

create function settle_invoice_notice() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform settle_notices(new.org_id, new.id,
                           case old.status when 'draft' then 'drafted' else 'overdue' end::notice_event);
    return null;
end $$;

create trigger notice after update on job_orders for each row
when (old.status <> new.status) execute function notice_job_to_invoice();
create trigger notice after update on invoices for each row
when (old.status in ('draft', 'sent') and new.status <> old.status) execute function settle_invoice_notice();

-- Once for each invoice, and again when that notice has been swept away and it is still unpaid.
create function remind_of_overdue_invoices() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    late record;
    people uuid[];
begin
    perform require_no_identity();
    perform pg_advisory_xact_lock(hashtextextended('overdue invoices', 0));
    for late in
        select i.org_id, array_agg(i.id) as ids
        from organizations o
        join invoices i on (i.org_id, i.status) = (o.id, 'sent') and due_on < (now() at time zone time_zone)::date
        where not exists (select from notices n
                          where (n.org_id, row_id, event) = (i.org_id, i.id, 'overdue') and not is_settled)
        group by i.org_id
    loop
        perform act_as(null, late.org_id);
        people := array(select id from holders_of('invoices.manage'));
        perform notify(late.org_id, people, 'invoices', id, 'overdue', null) from unnest(late.ids) id;
    end loop;
    perform act_as(null, null);
end $$;
