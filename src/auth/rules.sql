-- Passwords, sessions and throttling. Requests reach these tables only through the functions here.

call close_table('credentials');
call close_table('sessions');
call close_table('known_devices');
call close_table('attempts');

create function credentials_of(address text, device_hash bytea) returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return (select jsonb_build_object(
                'user_id', u.id, 'password_hash', c.password_hash, 'may_sign_in', may_sign_in(u.id),
                'device_is_known',
                    exists (select from known_devices where token_hash = device_hash and user_id = u.id))
            from users u join credentials c on c.user_id = u.id
            where u.email = address);
end $$;

-- Counts an attempt before it is judged, so that parallel guesses can't outrun the count. Past the free
-- ones, each doubles the wait, from 15 seconds to 15 minutes. Returns the seconds left to wait, or 0.
create function take_attempt(key bytea, free integer) returns integer
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    so_far attempts;
    wait integer;
begin
    perform require_no_identity();
    insert into attempts as a values (key, 0, now()) on conflict (key_hash)
    do update set count = case when a.last_at < now() - interval '1 hour' then 0 else a.count end
    returning * into so_far;
    if so_far.count >= free then
        wait := ceil(least(15 * 2 ^ least(so_far.count - free, 6), 900)
                     - extract(epoch from now() - so_far.last_at));
        if wait > 0 then
            return wait;
        end if;
    end if;
    update attempts set count = count + 1, last_at = now() where key_hash = key;
    return 0;
end $$;

create function forgive_attempts(key bytea, how_many integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update attempts set count = greatest(count - how_many, 0) where key_hash = key;
end $$;

-- An unknown address is not recorded: it is often a password typed into the wrong field.
create function record_failed_sign_in(address text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    perform record_account_event((select id from users where email = address), 'sign_in_failed');
end $$;

create function remember_device(person uuid, old_hash bytea, new_hash bytea) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from known_devices where token_hash = old_hash;
    insert into known_devices (token_hash, user_id) values (new_hash, person);
end $$;

-- The only insert into `sessions`: nothing saves one again, so a request in flight can't undo a sign-out.
create function start_session(hash bytea, person uuid, until timestamptz, browser_name text default null,
                              org uuid default null, entrance jsonb default '{}')
returns void language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    if has_factor(person) and not entrance @> '{"passed_factor": true}' then
        perform refuse(403, 'This account takes a second factor to sign in.');
    end if;
    insert into sessions (token_hash, user_id, expires_at, browser, org_id, by_sign_on, proved_at)
    values (hash, person, until, browser_name, org, entrance @> '{"by_sign_on": true}',
            case when not entrance @> '{"is_renewal": true}' then now() end);
    perform record_account_event(person, 'sign_in', org);
end $$;

-- Someone who may not sign in loses their sign-ins and links for good. This runs after each change that can
-- shut a person out. It also runs before each that can let them in again, since an invitation may have lapsed
-- meanwhile with no change at all. The argument names the column that holds the person's id or address.
create function end_sign_ins_if_shut_out() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    named constant text := to_jsonb(new) ->> tg_argv[0];
    person uuid;
begin
    if tg_argv[0] = 'email' then
        person := (select id from users where email = named);
    else
        person := named;
    end if;
    if not may_sign_in(person) then
        delete from sessions where user_id = person;
        delete from links where user_id = person;
    end if;
    return new;
end $$;

create trigger before_return before insert or update of is_active on memberships
for each row execute function end_sign_ins_if_shut_out('user_id');
create trigger before_return before update of is_active, is_super_admin on users
for each row execute function end_sign_ins_if_shut_out('id');
create trigger before_return before insert or update of sent_by on invitations
for each row execute function end_sign_ins_if_shut_out('email');
create trigger shut_out after update of is_active on memberships
for each row execute function end_sign_ins_if_shut_out('user_id');
create trigger shut_out after update of is_active, is_super_admin on users
for each row execute function end_sign_ins_if_shut_out('id');

create function load_session(hash bytea) returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return (select jsonb_build_object('user_id', user_id, 'expires_at', expires_at)
            from sessions where token_hash = hash and expires_at > now());
end $$;

create function end_session(hash bytea) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    ended sessions;
begin
    perform require_no_identity();
    delete from sessions where token_hash = hash returning * into ended;
    if found then
        perform record_account_event(ended.user_id, 'sign_out', ended.org_id);
    end if;
end $$;

-- `event` is one that `mail::Letter` has words for.
create function mail_account_change(person uuid, event text) returns void language sql as $$
    insert into outbox (recipient, body)
    select email, jsonb_build_object('kind', 'account_change', 'event', event) from users where id = person
$$;

create function change_my_password(new_hash text, keep_session uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_token();
    if current_user_id() is null or current_view_id() is not null then
        perform refuse(403, '${NO_PASSWORD_CHANGE_IN_A_VIEW}');
    end if;
    update credentials set password_hash = new_hash where user_id = current_user_id();
    delete from sessions where user_id = current_user_id() and id <> keep_session;
    perform record_account_event(current_user_id(), 'password_changed', current_org_id());
    perform mail_account_change(current_user_id(), 'password_changed');
end $$;

create function setup_is_open(hash bytea) returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return exists (select from installation where setup_token_hash = hash and (setup_expires_at <= now()) is not true)
       and not exists (select from users);
end $$;

-- Spends the one-time link on the first organization and its owner.
create function complete_setup(hash bytea, org_name text, owner_name text, address text, password_hash text,
                               unused_areas text[] default '{}')
returns uuid language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person constant uuid := new_id();
    org uuid;
begin
    perform from installation for update;
    if not setup_is_open(hash) then
        perform refuse(404, 'This link has been used or replaced.');
    end if;
    update installation set setup_token_hash = null;
    perform act_as(person, null);
    org := create_organization(org_name);
    perform act_as(person, org);
    insert into users (id, email, name) values (person, address, owner_name);
    insert into credentials values (person, password_hash);
    perform add_member(org, person, 'owner');
    update organizations set areas_off = unused_areas where id = org and unused_areas <> '{}';
    return person;
end $$;

create function sweep_sign_ins() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update views set ended_at = expires_at where ended_at is null and expires_at <= now();
    delete from sessions where expires_at <= now();
    delete from challenges where expires_at <= now();
    delete from attempts where last_at < now() - interval '1 hour';
    delete from known_devices where created_at < now() - interval '1 year';
end $$;
