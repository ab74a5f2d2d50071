-- States that the demo has no row in, so that every action is offered somewhere. The ids are fixed, because
-- what is found in one copy is sent to another.
insert into users (id, email, name) values ('00000000-0000-7000-8000-000000000001', 'left@example.com', 'A Leaver');
select add_member('{firm}', '00000000-0000-7000-8000-000000000001', 'viewer');
insert into overrides (org_id, user_id, permission, scope)
values ('{firm}', '00000000-0000-7000-8000-000000000001', 'calls.view', 'own');
insert into teams (org_id, id, name, owner_id)
values ('{firm}', '00000000-0000-7000-8000-000000000099', 'Left crew', '00000000-0000-7000-8000-000000000001');
update memberships set is_active = false where user_id = '00000000-0000-7000-8000-000000000001';

insert into roles (org_id, id, name, position) values ('{firm}', '00000000-0000-7000-8000-000000000002', 'intern', 99);
insert into teams (org_id, id, name, owner_id, is_archived)
values ('{firm}', '00000000-0000-7000-8000-000000000003', 'Old crew', '{adi}', true);
insert into team_members (org_id, id, team_id, name, is_archived)
values ('{firm}', '00000000-0000-7000-8000-000000000004', '{studio_team}', 'A Former Member', true);
insert into customers (org_id, id, name, is_archived, created_by)
values ('{firm}', '00000000-0000-7000-8000-000000000005', 'A Former Customer', true, '{finance}');
insert into glossary_terms (org_id, id, kind, text, category, severity)
values ('{firm}', '00000000-0000-7000-8000-000000000036', 'word', 'jäckpot', 'Gambling', 'low');
insert into pictures values ('{member}', 'picture');
insert into role_grants values ('{firm}', '{viewer_role}', 'calls.view', 'own') on conflict do nothing;
insert into entry_comments (org_id, id, entry_id, body, author_id, is_resolved, resolved_by, resolved_at)
values ('{firm}', '00000000-0000-7000-8000-000000000006', '{mei_entry}', 'Settled', '{adi}', true, '{adi}', now());
update scripts set is_archived = true where id = '{arabic_script}';
update entries set client = 'Changed since' where id = '{locked_entry}';

insert into payments (org_id, id, invoice_id, amount, paid_on)
values ('{firm}', '00000000-0000-7000-8000-000000000007', '{paid_invoice}', 5, '2020-01-01');
update invoices set is_overpaid = true where id = '{paid_invoice}';
insert into invoice_logos values ('{firm}', '00000000-0000-7000-8000-000000000008',
    -- A black square, as a JPEG.
    decode('ffd8ffe000104a46494600010100000100010000ffdb004300080606070605080707070909080a0c140d0c0b0b0c1912'
           '130f141d1a1f1e1d1a1c1c20242e2720222c231c1c2837292c30313434341f27393d38323c2e333432ffc0000b080008'
           '000801011100ffc40014000100000000000000000000000000000008ffc4001410010000000000000000000000000000'
           '0000ffda0008010100003f003fbfffd9', 'hex'));
update invoice_settings set logo_id = '00000000-0000-7000-8000-000000000008' where org_id = '{firm}';

insert into timesheets (org_id, id, user_id, first_day, last_day, seconds, status)
values ('{firm}', '00000000-0000-7000-8000-000000000009', '{member}', '2020-01-06', '2020-01-12', 0, 'approved');

-- Nobody decides their own through a view, which is the one thing that a view would not offer.
delete from attendance_corrections where user_id = '{rian}';

-- Two copies are compared, and may be staged in different minutes.
set session_replication_role = replica;
do $$
declare
    demo_was_made constant timestamptz := (select min(created_at) from users);
    pin text;
begin
    delete from notices where at >= now();
    -- A leaver's working hours get ids of their own in each copy.
    delete from working_hours where user_id = '00000000-0000-7000-8000-000000000001';
    delete from audit_log where subject = 'working_hours' and at = now();
    for pin in select format('update %1$I set %2$I = $1 where %2$I = now()', table_name, column_name)
               from information_schema.columns join pg_tables on (schemaname, tablename) = (table_schema, table_name)
               where table_schema = 'public' and data_type = 'timestamp with time zone'
    loop
        execute pin using demo_was_made;
    end loop;
end $$;

insert into sign_on_identities (issuer, subject, user_id, email)
select 'https://login.example.com', email, id, email from users;

insert into month_locks (org_id, id, month, locked_by)
values ('{firm}', '00000000-0000-7000-8000-00000000000a', '1990-01-01', '{owner}');
