-- Customers and their contacts: who may read and change them, and the limit on contacts.

-- Whoever sees a row that names a customer sees that name, even without `customers.view`.
create function customer_name(customer uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select name from customers where org_id = current_org_id() and id = customer);
end $$;

-- Whether I may name this customer in a row.
create function is_open_customer(customer uuid) returns boolean language sql stable
return has_permission('customers.view')
    and exists (select from customers where (org_id, id) = (current_org_id(), customer) and not is_archived);

create trigger stamp before update on customers for each row execute function stamp_update();

call audit_table('customers', 'customers.view');

alter table customers enable row level security;

grant select, insert (name, address, tax_number, payment_terms_days, currency, country, invoice_email),
    update (name, address, tax_number, payment_terms_days, currency, country, invoice_email, is_archived)
    on customers to vantage_app;

create policy read on customers for select
using (org_id = (select current_org_id()) and (select has_permission('customers.view')));

create policy add on customers for insert
with check (org_id = (select current_org_id()) and (select has_permission('customers.manage')));

create policy change on customers for update
using (org_id = (select current_org_id()) and (select has_permission('customers.manage')));

-- Locks the customer, so that two contacts added at once can't both pass the count.
create function limit_contacts() returns trigger language plpgsql as $$
begin
    perform from customers where (org_id, id) = (new.org_id, new.customer_id) for no key update;
    if (select count(*) from customer_contacts
        where (org_id, customer_id) = (new.org_id, new.customer_id)) >= 50 then
        perform refuse(422, 'A customer can have up to 50 contacts.');
    end if;
    return new;
end $$;

create trigger limit_contacts before insert on customer_contacts
for each row execute function limit_contacts();
create trigger stamp before update on customer_contacts for each row execute function stamp_update();

call audit_table('customer_contacts', 'customers.view');

alter table customer_contacts enable row level security;

grant select, delete, insert (customer_id, name, role, email, phone), update (name, role, email, phone)
    on customer_contacts to vantage_app;

create policy read on customer_contacts for select
using (org_id = (select current_org_id()) and (select has_permission('customers.view')));

create policy manage on customer_contacts
using (org_id = (select current_org_id()) and (select has_permission('customers.manage')));

call track_changes('customers');
call track_changes('customer_contacts', part_of => 'customers', id => 'customer_id');
