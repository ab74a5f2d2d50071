-- Payments: who may read them, the view of invoices with their balances, and recording and reversing one.
-- A balance is computed from the payments, never stored.

call audit_table('payments', 'invoices.view');

alter table payments enable row level security;

grant select on payments to vantage_app;

create policy read on payments for select
using (org_id = (select current_org_id()) and (select has_permission('invoices.view')));

-- Drafts and void invoices have a balance of 0.
create view invoices_here with (security_invoker) as
select i.*, coalesce(buyer_name, customer_name(customer_id)) as customer,
       subtotal, tax, subtotal + tax as total, paid,
       case when status in ('sent', 'paid') then subtotal + tax - paid else 0 end as balance,
       case when status = 'sent' then greatest((select today_here()) - due_on, 0) else 0 end as days_overdue
from invoices i
left join lateral (
    select coalesce(sum(amount), 0) as subtotal,
           round(coalesce(sum(amount), 0) * tax_rate * 0.01, decimals) as tax
    from invoice_lines l
    where (l.org_id, l.invoice_id) = (i.org_id, i.id)) lines on true
left join lateral (
    select coalesce(sum(amount), 0) as paid
    from payments p
    where (p.org_id, p.invoice_id) = (i.org_id, i.id) and reversed_at is null) received on true
where i.org_id = (select current_org_id());

grant select on invoices_here to vantage_app;

-- Each payment raises the invoice's version, so a form that is sent twice pays once.
create function record_payment(invoice uuid, read_version integer, received numeric, day date, remark text)
returns void language plpgsql security definer set search_path = public, pg_temp as $$
declare
    issued constant invoices := lock_invoice(invoice, read_version, '{sent}');
    owed constant numeric := (select balance from invoices_here where id = invoice);
begin
    if received <= 0 or received <> round(received, issued.decimals) then
        perform refuse(422, 'A payment is above 0, with no more decimal places than its currency has.',
                       'amount');
    elsif received > owed then
        perform refuse(422, 'This is more than is owed on this invoice.', 'amount');
    elsif day > today_here() then
        perform refuse(422, '${PAID_IN_THE_FUTURE}', 'paid_on');
    end if;
    insert into payments (invoice_id, amount, paid_on, reference)
    values (invoice, round(received, issued.decimals), day, remark);
    update invoices set status = case when received = owed then 'paid' else status end
    where (org_id, id) = (issued.org_id, invoice);
end $$;

create function reverse_payment(payment uuid, reason text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    issued constant invoices := lock_invoice(
        (select invoice_id from payments where (org_id, id) = (current_org_id(), payment)),
        null, '{sent,paid}');
begin
    if reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    update payments set (reversed_by, reversed_at, reversal_reason) = (current_user_id(), now(), reason)
    where (org_id, id) = (issued.org_id, payment) and reversed_at is null;
    if not found then
        perform refuse(409, '${ALREADY_REVERSED}');
    end if;
    update invoices set status = 'sent' where (org_id, id) = (issued.org_id, issued.id);
end $$;
