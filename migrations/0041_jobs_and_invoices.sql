-- Jobs that do not go as quoted, and invoices with all that an accountant asks for.

create domain signed_amount as numeric check (abs(value) < 1000000000000 and scale(value) <= 4);
create domain percentage as numeric check (value between 0 and 100 and scale(value) <= 4);
create domain country as text check (value ~ '^[A-Z]{2}$');

alter type notice_event rename to old_notice_event;
create type notice_event as enum (
    'assigned', 'handed', 'commented', 'submitted', 'approved', 'rejected', 'changes_requested', 'moved',
    'cancelled', 'done', 'blocked', 'resolved', 'revised', 'reopened', 'unchecked', 'outdated', 'overdue',
    'drafted', 'failed', 'budget_near', 'budget_reached', 'transferred');
alter table notices alter event type notice_event using event::text::notice_event;
drop type old_notice_event;

alter table outbox
    -- Why the last attempt failed.
    add failure text;

alter table customers
    -- Null for the organization's.
    add currency text check (currency ~ '^[A-Z]{3}$'),
    add country country,
    add invoice_email text check (length(invoice_email) <= 254);

-- A reason often names a price, so it has a table and a policy of its own.
create table proforma_rejections (
    org_id uuid not null default current_org_id(),
    proforma_id uuid not null,
    reason text not null check (length(reason) between 1 and 2000),
    -- Who had submitted it. They may read the reason, and so may whoever drafted it.
    submitted_by uuid references users,
    primary key (org_id, proforma_id),
    foreign key (org_id, proforma_id) references proformas on delete cascade
);
insert into proforma_rejections (org_id, proforma_id, reason)
select org_id, id, rejection_reason from proformas where rejection_reason is not null;

alter table proformas
    drop rejection_reason,
    -- Set for a change order, whose lines are added to that job when it is approved.
    add changed_job_id uuid,
    add is_self_approved boolean,
    add foreign key (org_id, changed_job_id) references job_orders;
create index on proformas (org_id, changed_job_id) where changed_job_id is not null;

alter table job_orders
    -- A cancelled job's costs count on this day.
    add cancelled_on date,
    -- While it is reopened: the day on which it had been completed.
    add was_completed_on date;
update job_orders j set cancelled_on = (coalesce(j.updated_at, j.created_at) at time zone o.time_zone)::date
from organizations o where o.id = j.org_id and j.status = 'cancelled';
create index on job_orders (org_id, cancelled_on) where cancelled_on is not null;

-- By how much a job earns less than its revenue lines say. Most jobs have no row.
create table job_reductions (
    org_id uuid not null,
    job_id uuid not null,
    kind text not null check (kind in ('discounts', 'credits', 'write_offs', 'not_invoiced')),
    amount numeric not null,
    primary key (org_id, job_id, kind),
    foreign key (org_id, job_id) references job_orders
);
insert into job_reductions
select l.org_id, l.job_id, 'not_invoiced', sum(l.amount)
from job_revenue_lines l join job_orders j on (j.org_id, j.id) = (l.org_id, l.job_id)
where j.status = 'cancelled' group by l.org_id, l.job_id having sum(l.amount) > 0;

-- A logo is never changed, so that an issued invoice keeps the one that it had.
create table invoice_logos (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    -- A JPEG that the server made, never the upload itself.
    bytes bytea not null check (length(bytes) between 1 and 500000),
    primary key (org_id, id)
);

-- An organization has a row from the first time that it saves any of these.
create table invoice_settings (
    org_id uuid not null default current_org_id() references organizations unique,
    id uuid not null default new_id(),
    address text check (length(address) between 1 and 500),
    country country,
    tax_number text check (length(tax_number) between 1 and 60),
    bank_account text check (length(bank_account) between 1 and 200),
    email text check (length(email) <= 254),
    logo_id uuid,
    -- Null for the usual pattern.
    invoice_pattern text check (length(invoice_pattern) <= 40),
    credit_pattern text check (length(credit_pattern) <= 40),
    -- The number at which each series starts, by the name of its counter. Any other starts at 1.
    first_numbers jsonb,
    -- Days after the due date. Null sends no reminders.
    reminder_days integer[] check (cardinality(reminder_days) between 1 and 6),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 0,
    primary key (org_id, id),
    foreign key (org_id, logo_id) references invoice_logos
);

create type tax_kind as enum ('rate', 'exempt', 'reverse_charge');

create table tax_rates (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    name text not null check (length(name) between 1 and 40),
    kind tax_kind not null default 'rate',
    rate percentage not null check (kind = 'rate' or rate = 0),
    -- Printed on each invoice that uses it.
    wording text check (length(wording) between 1 and 300),
    is_default boolean not null default false,
    created_by uuid default current_user_id() references users,
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    check (kind = 'rate' or wording is not null)
);
create unique index tax_rates_name on tax_rates (org_id, lower(name));
create unique index on tax_rates (org_id) where is_default;

alter table invoices
    alter job_id drop not null,
    alter job_number drop not null,
    -- Set for a credit note. Its lines are positive, and its status is `paid` or `void`.
    add credited_id uuid,
    -- Drafted before its job was completed.
    add is_deposit boolean,
    add subject text check (length(subject) between 1 and 2000),
    add work_from date,
    add work_to date check (work_to >= work_from),
    add order_number text check (length(order_number) between 1 and 100),
    -- Set on issue, like the names.
    add seller_address text,
    add seller_country country,
    add seller_tax_number text,
    add seller_bank_account text,
    add seller_email text,
    add logo_id uuid,
    add buyer_country country,
    -- Credited in full.
    add is_credited boolean,
    -- More has been paid than is left of it after its credit notes.
    add is_overpaid boolean,
    add foreign key (org_id, credited_id) references invoices,
    add foreign key (org_id, logo_id) references invoice_logos;
create index on invoices (org_id, issued_on);
create index invoices_without_job on invoices (org_id, issued_on) where job_id is null;
create index invoices_credit_notes on invoices (org_id, credited_id) where credited_id is not null;
create index invoices_overpaid on invoices (org_id) where is_overpaid;

alter table invoice_lines
    -- Negative for what is taken off, such as a deposit.
    alter unit_price type signed_amount,
    -- After its discount.
    alter amount type signed_amount,
    -- Null if the discount was typed as an amount.
    add discount_percent percentage,
    add discount amount,
    -- Null for the invoice's own `tax_rate`. The other three are a copy of a named rate's.
    add tax_rate percentage,
    add tax_kind tax_kind,
    add tax_name text check (length(tax_name) <= 40),
    add tax_wording text check (length(tax_wording) <= 300),
    -- On a credit note: what makes the tax of an invoice's credit notes add up to the invoice's.
    add tax_rounding signed_amount,
    add check (coalesce(tax_kind, 'rate') = 'rate' or tax_rate = 0 and tax_wording is not null);

create type payment_kind as enum ('payment', 'refund', 'write_off');

alter table payments
    -- A refund raises the invoice's balance. The other two lower it.
    add kind payment_kind not null default 'payment',
    -- The same for the parts of a payment that settled several invoices.
    add receipt_id uuid,
    -- Of a write-off: the part that is not tax.
    add net amount check ((kind = 'write_off') = (net is not null));
create index on payments (org_id, paid_on, id);
create index on payments (org_id, receipt_id) where receipt_id is not null;
create index on payments (org_id, lower(reference)) where reference is not null;
create index payments_write_offs on payments (org_id, paid_on) where kind = 'write_off';

-- Each drafts copies of one invoice.
create table recurring_invoices (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    invoice_id uuid not null,
    period text not null check (period in ('week', 'month', 'quarter', 'year')),
    starts_on date not null,
    ends_on date check (ends_on >= starts_on),
    -- How many of its days have come.
    turns integer not null default 0,
    -- Null once it has ended.
    next_on date,
    created_by uuid default current_user_id() references users,
    primary key (org_id, id),
    unique (org_id, invoice_id),
    foreign key (org_id, invoice_id) references invoices on delete cascade
);
create index on recurring_invoices (next_on);

-- What was done to get an invoice paid: each mail, and each note.
create table invoice_follow_ups (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    invoice_id uuid not null,
    kind text not null check (kind in ('mail', 'reminder', 'note')),
    message text check (length(message) between 1 and 2000),
    -- The rest is null for a note. A mail in the outbox has the same id as its row here.
    recipient text check (length(recipient) <= 254),
    state text check (state in ('waiting', 'sent', 'abandoned')),
    failure text,
    sent_at timestamptz,
    -- For a scheduled reminder: which of the schedule's days it is for.
    days_overdue integer,
    created_by uuid default current_user_id() references users,
    created_at timestamptz not null default now(),
    primary key (org_id, id),
    unique (org_id, invoice_id, days_overdue),
    foreign key (org_id, invoice_id) references invoices,
    check ((kind = 'note') = (recipient is null))
);
create index invoice_follow_ups_waiting on invoice_follow_ups (id) where state = 'waiting';
