-- Payments, refunds and write-offs: recording and reversing them.

create view payments_here with (security_invoker) as
select p.*, i.number, i.customer_id, i.buyer_name as customer, i.currency, i.decimals
from payments p join invoices i on (i.org_id, i.id) = (p.org_id, p.invoice_id)
where p.org_id = (select current_org_id());

grant select on payments_here to vantage_app;

create function record_payment(invoice uuid, read_version integer, received numeric, day date, remark text,
                               what payment_kind default 'payment', receipt uuid default null)
returns uuid language plpgsql security definer set search_path = public, pg_temp as $$
declare
    made constant uuid := new_id();
    issued constant invoices := lock_invoice(
        invoice, read_version, case what when 'refund' then '{paid}' else '{sent}' end::invoice_status[]);
    sums constant invoices_here := (select h from invoices_here h where id = invoice);
begin
    if received <= 0 or received <> round(received, issued.decimals) then
        perform refuse(422, 'An amount is above 0, with no more decimal places than its currency has.',
                       'amount');
    elsif received > abs(sums.balance) then
        perform refuse(422, 'This is more than is owed on this invoice.', 'amount');
    elsif day > today_here() then
        perform refuse(422, '${PAID_IN_THE_FUTURE}', 'paid_on');
    elsif what = 'write_off' and remark is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    insert into payments (id, invoice_id, kind, receipt_id, amount, paid_on, reference, net)
    values (made, invoice, what, receipt, round(received, issued.decimals), day, remark,
            case when what = 'write_off' then round(received * sums.subtotal / sums.total, issued.decimals) end);
    perform settle_invoice(invoice);
    return made;
end $$;

-- Every job first and then every invoice, each in the order of their ids, so that this can't deadlock with
-- `lock_invoice` or with itself. It runs with its caller's rights.
create function lock_invoices(ids uuid[]) returns void language plpgsql as $$
begin
    perform require_invoicing();
    perform from job_orders
    where org_id = current_org_id()
      and id in (select job_id from invoices where org_id = current_org_id() and id = any (ids))
    order by id for no key update;
    perform from invoices where org_id = current_org_id() and id = any (ids) order by id for no key update;
end $$;

-- One payment, shared among these invoices.
create function record_receipt(ids uuid[], versions integer[], amounts numeric[], day date, remark text)
returns void language plpgsql security definer set search_path = public, pg_temp as $$
declare
    receipt constant uuid := case when cardinality(ids) > 1 then new_id() end;
begin
    perform lock_invoices(ids);
    if (select count(distinct (customer_id, currency)) from invoices
        where org_id = current_org_id() and id = any (ids)) > 1 then
        perform refuse(422, '${ONE_CUSTOMER_AND_CURRENCY}', 'invoice_id');
    end if;
    perform record_payment(id, version, amount, day, remark, 'payment', receipt)
    from unnest(ids, versions, amounts) parts (id, version, amount);
end $$;

-- A payment that settled several invoices is reversed on all of them.
create function reverse_payment(payment uuid, reason text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    parts constant uuid[] := payment || array(
        select id from payments
        where (org_id, receipt_id) = (org, (select receipt_id from payments where (org_id, id) = (org, payment))));
    settled constant uuid[] := array(select invoice_id from payments where org_id = org and id = any (parts));
begin
    perform lock_invoices(settled);
    if settled = '{}' then
        perform refuse(404, 'There is no such payment.');
    elsif reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    update payments set (reversed_by, reversed_at, reversal_reason) = (current_user_id(), now(), reason)
    where org_id = org and id = any (parts) and reversed_at is null;
    if not found then
        perform refuse(409, '${ALREADY_REVERSED}');
    end if;
    perform lock_invoice(id, null, '{sent,paid}'), settle_invoice(id) from unnest(settled) id;
end $$;

call track_changes('invoices');
call track_changes('payments');
-- They change its balance.
call track_changes('payments', part_of => 'invoices', id => 'invoice_id');
call track_changes('invoice_lines', part_of => 'invoices', id => 'invoice_id');
