-- One's picture and sign-ins, an organization's settings, and moving between organizations.

create table pictures (
    user_id uuid primary key references users,
    -- A small JPEG that the server made, never the upload itself.
    bytes bytea not null check (length(bytes) between 1 and 200000)
);

alter table pictures enable row level security;
grant select on pictures to vantage_app;
create policy read on pictures for select using (exists (select from users u where u.id = pictures.user_id));

-- Null removes it. The function writes the audit record, because the usual trigger would copy the bytes.
create function set_my_picture(jpeg bytea) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    me constant uuid := current_user_id();
    had_one boolean;
begin
    perform from users where id = me and is_active for no key update;
    if not found then
        perform refuse(403, 'Sign in to change your picture.');
    end if;
    delete from pictures where user_id = me;
    had_one := found;
    insert into pictures select me, jpeg where jpeg is not null;
    insert into audit_log (org_id, action, subject, row_id)
    select home_organization(me, current_org_id()),
           case when jpeg is null then 'delete' when had_one then 'update' else 'insert' end, 'pictures', me
    where had_one or jpeg is not null;
end $$;

create function require_own_sign_in() returns void language plpgsql stable as $$
begin
    if current_user_id() is null or current_view_id() is not null then
        perform refuse(403, 'Sign-ins can''t be seen or changed from a view.');
    end if;
end $$;

create function my_sign_ins() returns table (id uuid, browser text, created_at timestamptz)
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_own_sign_in();
    return query select s.id, s.browser, s.created_at from sessions s
                 where s.user_id = current_user_id() and s.expires_at > now();
end $$;

create function end_my_sign_in(session uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_own_sign_in();
    delete from sessions where id = session and user_id = current_user_id();
    if not found then
        perform refuse(404, 'There is no such sign-in.');
    end if;
    perform record_account_event(current_user_id(), 'sign_out', current_org_id());
end $$;

alter table organizations
    add currency text not null default 'USD' check (currency ~ '^[A-Z]{3}$'),
    -- From 1 for Monday to 7.
    add first_weekday smallint not null default 1 check (first_weekday between 1 and 7),
    -- Printed under its name on an invoice.
    add invoice_details text check (length(invoice_details) between 1 and 1000),
    add version integer not null default 1,
    add updated_by uuid references users,
    add updated_at timestamptz;

-- The server and the database each have a list of zones, and both must know this one.
create function check_time_zone() returns trigger language plpgsql as $$
begin
    perform now() at time zone new.time_zone;
    return new;
exception when invalid_parameter_value then
    perform refuse(422, 'The database does not know this time zone. Choose another with the same time.', 'time_zone');
end $$;

create trigger check_time_zone before update of time_zone on organizations
for each row execute function check_time_zone();
create trigger stamp before update on organizations for each row execute function stamp_update();

grant update (name, time_zone, currency, first_weekday, invoice_details) on organizations to vantage_app;
create policy manage on organizations for update
using (id = (select current_org_id()) and (select holds('organization.manage')));

create function switch_organization(session uuid, org uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_own_sign_in();
    update sessions set org_id = org
    where id = session and user_id = current_user_id() and org in (select id from my_organizations());
    if not found then
        perform refuse(404, 'There is no such organization.');
    end if;
end $$;

-- The rest of the transaction runs in the new organization.
create function found_organization(session uuid, org_name text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if not is_super_admin() then
        perform refuse(403, 'Only a super admin can create an organization.');
    end if;
    perform act_as(current_user_id(), create_organization(org_name));
    perform add_member(current_org_id(), current_user_id(), 'owner');
    perform switch_organization(session, current_org_id());
end $$;
