-- Customers.

create table customers (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    name text not null check (length(name) between 1 and 200),
    address text check (length(address) <= 500),
    tax_number text check (length(tax_number) <= 60),
    payment_terms_days integer not null default 30 check (payment_terms_days between 0 and 365),
    is_archived boolean not null default false,
    created_by uuid default current_user_id() references users,
    created_at timestamptz not null default now(),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id)
);
create unique index customers_name on customers (org_id, lower(name));

-- A visible row shows the name of its customer, and nothing more of them.
create function customer_name(customer uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select name from customers where org_id = current_org_id() and id = customer);
end $$;

-- Whether I may name this customer in a row.
create function is_open_customer(customer uuid) returns boolean language sql stable
return holds('customers.view')
    and exists (select from customers where (org_id, id) = (current_org_id(), customer) and not is_archived);

create trigger stamp before update on customers for each row execute function stamp_update();
call audit_table('customers', 'customers.view');

alter table customers enable row level security;
grant select, insert (name, address, tax_number, payment_terms_days),
    update (name, address, tax_number, payment_terms_days, is_archived) on customers to vantage_app;

create policy read on customers for select
using (org_id = (select current_org_id()) and (select holds('customers.view')));

create policy add on customers for insert
with check (org_id = (select current_org_id()) and (select holds('customers.manage')));

create policy change on customers for update
using (org_id = (select current_org_id()) and (select holds('customers.manage')));
