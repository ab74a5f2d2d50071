-- Making, listing and revoking tokens.

call close_table('tokens');
call close_table('token_secrets');
call audit_table('tokens', 'people.view');

create function create_my_token(session uuid, called text, cut text[], only_reads boolean, until timestamptz,
                                hash bytea, last_four text) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    made uuid;
begin
    perform require_own_sign_in(), require_recent_proof(session, current_org_id());
    perform from memberships m where (org_id, user_id) = (current_org_id(), current_user_id()) and is_current(m)
    for no key update;
    if not found then
        perform refuse(403, '${ONLY_MEMBERS}');
    elsif (select count(*) from tokens t
           where (org_id, user_id) = (current_org_id(), current_user_id()) and is_alive(t)) >= 50 then
        perform refuse(422, 'You can have up to 50 tokens. Revoke one first.');
    end if;
    insert into tokens (name, permissions, is_read_only, expires_at) values (called, cut, only_reads, until)
    returning id into made;
    insert into token_secrets values (current_org_id(), made, hash, last_four);
    return made;
end $$;

-- My own, and everyone's if I manage people.
create function visible_tokens()
returns table (id uuid, user_id uuid, person text, name text, ending text, permissions text[], is_read_only boolean,
               expires_at timestamptz, last_used_at timestamptz, can_revoke boolean)
language sql stable security definer set search_path = public, pg_temp as $$
    select t.id, t.user_id, display_name(t.user_id) || name_tag(t.user_id), t.name, s.ending, t.permissions,
           t.is_read_only, t.expires_at, s.last_used_at,
           t.user_id = current_user_id() or power_refusal(t.user_id) is null
    from tokens t join token_secrets s using (org_id, id)
    where t.org_id = current_org_id() and t.revoked_at is null and t.expires_at > now() - interval '30 days'
      and (t.user_id = current_user_id() or (select has_permission('people.manage')))
$$;

create function revoke_token(wanted uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_own_sign_in();
    update tokens set revoked_at = now()
    where (org_id, id) = (current_org_id(), wanted)
      and exists (select from visible_tokens() v where v.id = wanted and v.can_revoke);
    if not found then
        perform refuse(404, 'There is no such token.');
    end if;
end $$;

-- For good, so that coming back does not revive them.
create function revoke_tokens_of_leaver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update tokens set revoked_at = now() where (org_id, user_id) = (new.org_id, new.user_id) and revoked_at is null;
    return null;
end $$;

create trigger revoke_tokens after update of is_active on memberships
for each row when (not new.is_active) execute function revoke_tokens_of_leaver();
