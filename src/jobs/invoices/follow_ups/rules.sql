-- Getting an invoice paid: mailing it, reminding of it, and notes of chasing.

-- Where a mail about this invoice goes unless someone says otherwise. It runs with its caller's rights.
create function invoice_recipient(invoice uuid) returns text language sql stable
return (select coalesce((select invoice_email from customers c where (c.org_id, c.id) = (i.org_id, i.customer_id)),
                        (select recipient from invoice_follow_ups f
                         where (f.org_id, f.invoice_id, f.state) = (i.org_id, i.id, 'sent')
                         order by f.id desc limit 1))
        from invoices i where (i.org_id, i.id) = (current_org_id(), invoice));

-- The outbox holds only a pointer. The mail is written when it is sent, so it has that day's balance.
-- It runs with its caller's rights.
create function queue_invoice_mail(invoice uuid, sort text, address text, words text, step integer)
returns void language sql as $$
    with added as (
        insert into invoice_follow_ups (invoice_id, kind, recipient, message, state, days_overdue)
        values (invoice, sort, address, words, 'waiting', step)
        returning org_id, id)
    insert into outbox (id, recipient, body)
    select id, address, jsonb_build_object('kind', 'document', 'writer', 'invoice', 'needs', 'invoices.view',
                                           'org_id', org_id, 'row_id', id)
    from added
$$;

create function follow_up_invoice(invoice uuid, sort text, address text, words text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    issued constant invoices := lock_invoice(
        invoice, null, case sort when 'reminder' then '{sent}' else '{sent,paid}' end::invoice_status[]);
begin
    if (select count(*) from invoice_follow_ups where (org_id, invoice_id) = (issued.org_id, invoice)) >= 200 then
        perform refuse(422, 'An invoice can have up to 200 mails and notes.');
    elsif sort = 'note' then
        insert into invoice_follow_ups (invoice_id, kind, message) values (invoice, sort, words);
    elsif exists (select from invoice_follow_ups
                  where (org_id, invoice_id, kind, recipient, state)
                      = (issued.org_id, invoice, sort, address, 'waiting')) then
        perform refuse(409, format('This is already on its way to %s.', address));
    else
        perform queue_invoice_mail(invoice, sort, address, words, null);
    end if;
end $$;

create function track_invoice_mail() returns trigger language plpgsql as $$
declare
    mail invoice_follow_ups;
begin
    update invoice_follow_ups
    set state = new.state, failure = new.failure, sent_at = case when new.state = 'sent' then now() end
    where id = new.id and state = 'waiting'
    returning * into mail;
    if mail.state = 'sent' then
        perform settle_notices(mail.org_id, mail.invoice_id, 'failed');
    elsif mail.state = 'abandoned'
          and (select status = 'sent' or mail.kind = 'mail' and status = 'paid' from invoices
               where (org_id, id) = (mail.org_id, mail.invoice_id)) then
        perform act_as(null, mail.org_id);
        perform notify(mail.org_id, array(select id from holders_of('invoices.manage')), 'invoices',
                       mail.invoice_id, 'failed', null);
        perform act_as(null, null);
    end if;
    return null;
end $$;

create trigger track_invoice_mail after update on outbox for each row
when (old.body ->> 'writer' = 'invoice' and (old.state, old.failure) is distinct from (new.state, new.failure))
execute function track_invoice_mail();

-- One reminder for each of the schedule's days. An invoice that is past several gets only the latest, and none
-- on a day on which someone has mailed or reminded of it.
create function send_invoice_reminders() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    settings invoice_settings;
begin
    perform require_no_identity();
    perform pg_advisory_xact_lock(hashtextextended('invoice reminders', 0));
    for settings in select * from invoice_settings where reminder_days is not null loop
        perform act_as(null, settings.org_id);
        perform queue_invoice_mail(i.id, 'reminder', address, null, step)
        from invoices i, invoice_recipient(i.id) address,
             lateral (select max(days) as step from unnest(settings.reminder_days) days
                      where i.due_on + days <= today_here()) reached
        where (i.org_id, i.status) = (settings.org_id, 'sent') and is_area_on('jobs')
          and address is not null and step is not null
          and not exists (select from invoice_follow_ups f
                          where (f.org_id, f.invoice_id) = (i.org_id, i.id)
                            and (f.days_overdue >= step
                                 or f.kind <> 'note' and f.created_at > now() - interval '1 day'));
    end loop;
    perform act_as(null, null);
end $$;
