-- A request that comes with a token runs as the token's person, cut down to what was chosen for the token.

create function current_token_id() returns uuid language sql stable
return nullif(current_setting('vantage.token_id', true), '')::uuid;

create function is_alive(token tokens) returns boolean language sql stable
return token.revoked_at is null and token.expires_at > now();

-- Null if nothing is cut. A function that asks what somebody else may do gets their answer, uncut.
create function token_cut() returns text[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    token tokens;
begin
    select * into token from tokens where (org_id, id) = (current_org_id(), current_token_id());
    return case when not found or not is_alive(token) then '{}'
                when token.user_id = current_user_id() then token.permissions end;
end $$;

create function is_cut_token() returns boolean language sql stable
return current_token_id() is not null and token_cut() is not null;

-- The permissions that the request's token withholds, with those that need one of them.
create function permissions_cut() returns text[] language plpgsql stable as $$
declare
    kept constant text[] := case when current_token_id() is not null then token_cut() end;
begin
    if kept is null then
        return '{}';
    end if;
    return array(select key from permissions where not chain <@ kept);
end $$;

create function token_may_write() returns boolean
language sql stable security definer set search_path = public, pg_temp
return exists (select from tokens t
               where (org_id, id) = (current_org_id(), current_token_id()) and is_alive(t) and not is_read_only);

create function require_no_token() returns void language plpgsql stable as $$
begin
    if current_token_id() is not null then
        perform refuse(403, '${NOT_WITH_A_TOKEN}');
    end if;
end $$;
