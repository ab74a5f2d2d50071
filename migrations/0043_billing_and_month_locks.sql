-- With none of a customer, a project and a person, it is the organization's rate.
create table billing_rates (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    customer_id uuid,
    project_id uuid,
    user_id uuid,
    start_date date not null,
    amount numeric not null check (amount > 0 and amount < 1e12),
    currency text not null check (currency ~ '^[A-Z]{3}$'),
    decimals smallint not null check (decimals between 0 and 4),
    primary key (org_id, id),
    foreign key (org_id, customer_id) references customers on delete cascade,
    foreign key (org_id, project_id) references projects on delete cascade,
    foreign key (org_id, user_id) references memberships,
    check (customer_id is null or (project_id, user_id) is null)
);
create unique index billing_rates_by_subject on billing_rates
    (org_id, coalesce(project_id, customer_id, org_id), coalesce(user_id, org_id), start_date, currency);

create table cost_rates (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    start_date date not null,
    amount numeric not null check (amount >= 0 and amount < 1e12),
    currency text not null check (currency ~ '^[A-Z]{3}$'),
    decimals smallint not null check (decimals between 0 and 4),
    primary key (org_id, id),
    unique (org_id, user_id, start_date),
    foreign key (org_id, user_id) references memberships
);

create type billing_method as enum ('hourly', 'fixed', 'none');

-- A project with no row here is billed by the hour, and has no budget in money.
create table project_terms (
    org_id uuid not null default current_org_id(),
    project_id uuid not null,
    method billing_method not null default 'hourly',
    budget numeric check (budget > 0 and budget < 1e12),
    currency text not null check (currency ~ '^[A-Z]{3}$'),
    decimals smallint not null check (decimals between 0 and 4),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, project_id),
    foreign key (org_id, project_id) references projects on delete cascade
);

-- Both are set only on an invoice that was drafted from hours.
alter table invoices
    -- The value of its hours by project's id, which its revenue is shared out by.
    add hour_values jsonb,
    add has_timesheet boolean;

-- The hours that an invoice was drafted from, as they were then. They stay with it when it is voided.
create table invoice_hours (
    org_id uuid not null default current_org_id(),
    invoice_id uuid not null,
    entry_id uuid not null,
    date date not null,
    -- An account, or the roster line of someone who has none.
    person_id uuid not null,
    person text not null,
    project_id uuid not null,
    project text not null,
    task text,
    description text,
    seconds integer not null,
    -- After rounding.
    billed_seconds integer not null,
    rate numeric not null,
    rate_source text not null,
    primary key (org_id, invoice_id, entry_id),
    foreign key (org_id, invoice_id) references invoices on delete cascade
);

create type hour_state as enum ('unbilled', 'invoiced', 'written_off', 'elsewhere');

-- What has become of each transferred, billable entry. One row can name only one invoice.
create table billable_hours (
    org_id uuid not null default current_org_id(),
    entry_id uuid not null,
    state hour_state not null default 'unbilled',
    invoice_id uuid,
    note text check (length(note) <= 500),
    primary key (org_id, entry_id),
    foreign key (org_id, entry_id) references entries on delete cascade,
    foreign key (org_id, invoice_id) references invoices,
    check ((state = 'invoiced') = (invoice_id is not null))
);
create index billable_hours_by_state on billable_hours (org_id, state, entry_id) where state <> 'elsewhere';
create index billable_hours_by_invoice on billable_hours (org_id, invoice_id) where invoice_id is not null;

-- Whatever was transferred until now has been priced by hand.
insert into billable_hours (org_id, entry_id, state)
select org_id, id, 'elsewhere' from entries where transfer_id is not null and billable is not false;

-- A month has one row for each time that it was locked.
create table month_locks (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    month date not null check (extract(day from month) = 1),
    locked_by uuid not null default current_user_id() references users,
    locked_at timestamptz not null default now(),
    reopened_by uuid references users,
    reopened_at timestamptz,
    reason text check (length(reason) <= 500),
    primary key (org_id, id),
    check ((reopened_at is null) = (reason is null))
);
create unique index month_locks_standing on month_locks (org_id, month) where reopened_at is null;
