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

create table customer_contacts (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    customer_id uuid not null,
    name text not null check (length(name) between 1 and 200),
    role text check (length(role) <= 100),
    email text check (length(email) <= 254),
    phone text check (length(phone) <= 40),
    created_by uuid default current_user_id() references users,
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id, customer_id) references customers
);
create index on customer_contacts (org_id, customer_id, id);

-- The lock makes two people who add the last one at once take turns.
create function limit_contacts() returns trigger language plpgsql as $$
begin
    perform from customers where (org_id, id) = (new.org_id, new.customer_id) for no key update;
    if (select count(*) from customer_contacts where (org_id, customer_id) = (new.org_id, new.customer_id)) >= 50 then
        perform refuse(422, 'A customer can have up to 50 contacts.');
    end if;
    return new;
end $$;

create trigger limit_contacts before insert on customer_contacts for each row execute function limit_contacts();
create trigger stamp before update on customer_contacts for each row execute function stamp_update();
call audit_table('customer_contacts', 'customers.view');

alter table customer_contacts enable row level security;
grant select, delete, insert (customer_id, name, role, email, phone), update (name, role, email, phone)
    on customer_contacts to vantage_app;

create policy read on customer_contacts for select
using (org_id = (select current_org_id()) and (select holds('customers.view')));

create policy manage on customer_contacts
using (org_id = (select current_org_id()) and (select holds('customers.manage')));

-- A project's customer.

alter table projects add foreign key (org_id, customer_id) references customers;
create index on projects (org_id, customer_id) where customer_id is not null;
grant insert (customer_id), update (customer_id) on projects to vantage_app;

-- Whoever may edit a project may keep its customer. Any other choice, none too, takes sight of the customers.
create function check_project_customer() returns trigger language plpgsql as $$
begin
    if new.customer_id is not distinct from old.customer_id then
        return new;
    elsif not holds('customers.view') then
        perform refuse(403, 'Choosing a project''s customer takes the permission to see customers.');
    elsif new.customer_id is not null and not is_open_customer(new.customer_id) then
        perform refuse(422, 'Choose a customer who is not archived.', 'customer_id');
    end if;
    return new;
end $$;

create trigger check_customer before insert or update on projects
for each row when (row_security_active('projects'::regclass)) execute function check_project_customer();
