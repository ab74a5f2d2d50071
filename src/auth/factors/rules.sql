-- Second factors, and the recent proof that sensitive acts take.

call close_table('factors');
call close_table('recovery_codes');
call close_table('challenges');

create function has_factor(person uuid) returns boolean language plpgsql stable as $$
begin
    return exists (select from factors where user_id = person);
end $$;

create function is_proven(session sessions) returns boolean language sql stable
return coalesce(session.proved_at > now() - interval '15 minutes', false);

create function lacks_recent_proof(session uuid, org uuid) returns boolean language sql stable
return not exists (
    select from sessions s
    where s.id = session and s.user_id = coalesce(current_real_user_id(), s.user_id)
      and (is_proven(s) or not has_factor(s.user_id)
                           and not exists (select from sign_in_policies where org_id = org and asks_again)));

create function require_recent_proof(session uuid, org uuid) returns void language plpgsql stable as $$
begin
    if lacks_recent_proof(session, org) then
        perform refuse(403, '${NEEDS_PROOF}');
    end if;
end $$;

-- Records the event, and tells the account's holder by mail.
create function note_factor_event(person uuid, event text, factor_name text default null) returns void
language plpgsql as $$
begin
    insert into audit_log (org_id, action, subject, row_id, needs, after)
    values (home_organization(person, current_org_id()), event, 'users', person, 'people.view',
            case when factor_name is not null then jsonb_build_object('factor', factor_name) end);
    perform mail_account_change(person, event);
end $$;

-- Before sign-in.

create function begin_challenge(hash bytea, person uuid, waiting jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    insert into challenges (key_hash, user_id, state) values (hash, person, waiting)
    on conflict (key_hash) do update set state = waiting, expires_at = default;
end $$;

create function read_challenge(hash bytea, is_spent boolean) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    challenge challenges;
begin
    perform require_no_identity();
    if is_spent then
        delete from challenges where key_hash = hash returning * into challenge;
    else
        select * into challenge from challenges where key_hash = hash;
    end if;
    return case when challenge.expires_at > now() then to_jsonb(challenge) end;
end $$;

create function account_has_factor(person uuid) returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return has_factor(person);
end $$;

create function factor_secrets(person uuid, of_kind text) returns bytea[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return array(select secret from factors where user_id = person and kind = of_kind);
end $$;

-- Takes the app's code of this step, or else the recovery code with this hash. Each is good once.
create function spend_code(person uuid, step bigint, recovery_hash bytea) returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update factors set last_step = step, last_used_at = now()
    where user_id = person and kind = 'app' and last_step < step;
    if found then
        return true;
    end if;
    delete from recovery_codes where (user_id, code_hash) = (person, recovery_hash);
    if not found then
        perform record_account_event(person, 'sign_in_failed');
        return false;
    end if;
    perform act_as(person, home_organization(person, null)), note_factor_event(person, 'recovery_code_used');
    return true;
end $$;

create function passkey_of(credential bytea) returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return (select jsonb_build_object('user_id', user_id, 'passkey', passkey, 'may_sign_in', may_sign_in(user_id))
            from factors where kind = 'passkey' and secret = credential);
end $$;

create function note_passkey_use(credential bytea, updated jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update factors set passkey = updated, last_used_at = now() where kind = 'passkey' and secret = credential;
end $$;

create function note_proof(session uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update sessions set proved_at = now() where id = session;
end $$;

-- One's own.

create function my_factors() returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_own_sign_in();
    return jsonb_build_object(
        'factors', array(select to_jsonb(f) - '{secret,passkey}'::text[] from factors f
                         where user_id = current_user_id() order by id),
        'recovery_codes', (select count(*) from recovery_codes where user_id = current_user_id()),
        'has_password', exists (select from credentials where user_id = current_user_id()));
end $$;

-- One change at a time for an account.
create function begin_factor_change(session uuid) returns void language plpgsql as $$
begin
    perform require_own_sign_in();
    perform from users where id = current_user_id() for no key update;
    perform require_recent_proof(session, current_org_id());
end $$;

create function store_recovery_codes(hashes bytea[]) returns void language sql as $$
    delete from recovery_codes where user_id = current_user_id();
    insert into recovery_codes select current_user_id(), unnest(hashes);
$$;

-- A new app takes the place of the old. With `code_hashes`, so do new recovery codes.
create function add_my_factor(session uuid, of_kind text, called text, its_secret bytea, public_key jsonb,
                              used_step bigint, code_hashes bytea[]) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    me constant uuid := current_user_id();
begin
    perform begin_factor_change(session);
    if (select count(*) from factors where user_id = me) >= 20 then
        perform refuse(422, 'An account can have up to 20 second factors. Remove one first.');
    elsif not has_factor(me) then
        -- No other sign-in has passed a factor, and this one just has.
        delete from sessions where user_id = me and id <> session;
        update sessions set proved_at = now() where id = session;
    end if;
    delete from factors where user_id = me and kind = 'app' and of_kind = 'app';
    insert into factors (user_id, kind, name, secret, passkey, last_step)
    values (me, of_kind, called, its_secret, public_key, used_step);
    perform store_recovery_codes(code_hashes) where code_hashes is not null;
    perform note_factor_event(me, 'factor_added', called);
end $$;

create function remove_my_factor(session uuid, factor uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    called text;
begin
    perform begin_factor_change(session);
    delete from factors where id = factor and user_id = current_user_id() returning name into called;
    if not found then
        perform refuse(404, 'There is no such factor.');
    end if;
    perform store_recovery_codes('{}') where not has_factor(current_user_id());
    perform note_factor_event(current_user_id(), 'factor_removed', called);
end $$;

create function replace_my_recovery_codes(session uuid, hashes bytea[]) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_factor_change(session);
    if not has_factor(current_user_id()) then
        perform refuse(403, 'Recovery codes come with your first second factor.');
    end if;
    perform store_recovery_codes(hashes), note_factor_event(current_user_id(), 'recovery_codes_made');
end $$;

-- Other people's.

-- It runs with its caller's rights, for the command line. Whoever has the lost device is signed out too.
create function reset_factors(person uuid) returns boolean language plpgsql as $$
begin
    delete from factors where user_id = person;
    if not found then
        return false;
    end if;
    delete from recovery_codes where user_id = person;
    delete from challenges where user_id = person;
    delete from sessions where user_id = person;
    perform note_factor_event(person, 'factors_reset');
    perform tell_owners(person, 'revised') where current_user_id() is null;
    return true;
end $$;

create function begin_change_of_sign_ins(person uuid) returns void language plpgsql as $$
begin
    perform lock_access('people.manage');
    perform refuse_if(account_refusal(person));
    perform refuse_if('Your own sign-ins and factors are on your profile.') where person = current_user_id();
end $$;

create function reset_factors_of_member(session uuid, person uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_change_of_sign_ins(person), require_own_sign_in(), require_recent_proof(session, current_org_id());
    if not reset_factors(person) then
        perform refuse(409, 'They have no second factor to reset.');
    end if;
end $$;

create function end_sign_ins_of_member(person uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_change_of_sign_ins(person), require_own_sign_in();
    delete from sessions where user_id = person;
    insert into audit_log (action, subject, row_id) values ('sign_ins_ended', 'users', person);
end $$;

create function member_has_factor(person uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return power_refusal(person) is null and has_factor(person);
