-- One's own picture and sign-ins.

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
    perform from users where id = me and is_active and not is_cut_token() for no key update;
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
    perform require_no_token();
    if current_user_id() is null or current_view_id() is not null then
        perform refuse(403, '${NO_SIGN_INS_IN_A_VIEW}');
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
