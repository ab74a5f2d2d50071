-- An organization's view policy, and the consent that its strictest one takes.

call close_table('view_consents');
call audit_table('view_consents', 'people.view', always => '{user_id,allowed_at}');

create function standing_consent(org uuid, person uuid, viewer uuid) returns view_consents language sql stable
return (select c from view_consents c
        where (org_id, user_id) = (org, person) and allowed_at is not null and ends_at > now()
          and coalesce(viewer_id, viewer) = viewer
        order by allowed_at desc limit 1);

create function lock_views(org uuid) returns void language sql as $$
    select pg_advisory_xact_lock(hashtextextended('views ' || org, 0))
$$;

create function end_forbidden_views() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_views(new.id);
    update views set ended_at = least(now(), expires_at)
    where org_id = new.id and ended_at is null and role_id is null
      and case new.view_policy when 'reason' then reason is null
                               when 'look_only' then not look_only
                               when 'consent' then allowed_at is null end;
    return null;
end $$;

create trigger end_forbidden_views after update of view_policy on organizations
for each row execute function end_forbidden_views();

create function is_owner_here() returns boolean
language sql stable security definer set search_path = public, pg_temp
return is_owner(current_org_id(), current_user_id()) and is_active_member(current_org_id(), current_user_id());

create function require_owner_in_person() returns void language plpgsql stable as $$
begin
    if not is_owner_here() or current_view_id() is not null or current_token_id() is not null then
        perform refuse(403, '${ONLY_AN_OWNER_IN_PERSON}');
    end if;
end $$;

create function set_view_policy(policy text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('organization.manage'), require_owner_in_person();
    update organizations set view_policy = policy where id = current_org_id() and view_policy <> policy;
end $$;

-- A request lasts a day. Asking again renews it.
create function ask_for_consent(person uuid, why text, only_look boolean, on_page text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    asked uuid;
begin
    if not is_super_admin() then
        perform refuse(403, 'Only a super admin can ask to view as someone.');
    elsif not is_active_member(org, person) or person = current_user_id() then
        perform refuse(404, 'Only another active member can be asked.');
    end if;
    perform lock_views(org);
    update view_consents set ends_at = now()
    where (org_id, user_id, viewer_id) = (org, person, current_user_id()) and ends_at > now() and allowed_at is null;
    insert into view_consents (user_id, viewer_id, reason, look_only, page, ends_at)
    values (person, current_user_id(), why, only_look, on_page, now() + interval '1 day') returning id into asked;
    perform notify(org, array[person], 'view_requests', asked, 'submitted');
end $$;

-- Whatever I had allowed or been asked here is over, and so is every view as me.
create function disallow_views() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    ended view_consents;
begin
    perform require_own_sign_in(), lock_views(org);
    for ended in update view_consents set ends_at = now()
                 where (org_id, user_id) = (org, current_user_id()) and ends_at > now() returning *
    loop
        perform settle_notices(org, ended.id, 'submitted'), settle_notices(org, ended.id, 'approved');
        perform notify(org, array[ended.viewer_id], 'view_consents', ended.id, 'rejected')
        where ended.allowed_at is null;
    end loop;
    update views set ended_at = least(now(), expires_at)
    where target_id = current_user_id() and viewer_id <> target_id and ended_at is null;
end $$;

-- It takes the place of what I had allowed before, so a view that goes beyond it ends. `request` is the one that
-- it answers, if any.
create function allow_views(request uuid, hours integer, only_look boolean, why text, help_page text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    me constant uuid := current_user_id();
    consent view_consents;
begin
    perform require_own_sign_in(), lock_views(org);
    if not is_active_member(org, me) or hours not between 1 and 168 then
        perform refuse(403, 'Only a member can allow a view, and for a week at most.');
    end if;
    update view_consents set ends_at = now()
    where (org_id, user_id) = (org, me) and ends_at > now() and id is distinct from request;
    if request is null then
        insert into view_consents (user_id, reason, page, look_only, allowed_at, ends_at)
        values (me, why, help_page, only_look, now(), now() + hours * interval '1 hour') returning * into consent;
    else
        update view_consents set look_only = only_look, allowed_at = now(), ends_at = now() + hours * interval '1 hour'
        where (org_id, id, user_id) = (org, request, me) and ends_at > now() returning * into consent;
        if not found then
            perform refuse(404, 'That request is over. They can ask again.');
        end if;
    end if;
    update views set ended_at = least(now(), expires_at)
    where (org_id, target_id) = (org, me) and allowed_at is not null and ended_at is null
      and (expires_at > consent.ends_at or only_look and not look_only or viewer_id <> consent.viewer_id);
    perform settle_notices(org, consent.id, 'submitted');
    perform notify(org, array(select id from users where is_super_admin and id = coalesce(consent.viewer_id, id)),
                   'view_consents', consent.id, 'approved');
end $$;

-- Those that have not ended: my own, and for a super admin those that are for them.
create function open_consents()
returns table (id uuid, user_id uuid, person text, viewer text, reason text, page text, look_only boolean,
               is_allowed boolean, ends_at timestamptz)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, user_id, display_name(user_id) || name_tag(user_id), display_name(viewer_id), reason, page, look_only,
           allowed_at is not null, ends_at
    from view_consents
    where org_id = current_org_id() and ends_at > now()
      and (user_id = current_user_id()
           or (select is_super_admin()) and coalesce(viewer_id, current_user_id()) = current_user_id())
    order by id desc limit 100
$$;

create function consent_notice_title(wanted uuid) returns text language sql stable
return (select coalesce(reason, 'No reason given') from view_consents
        where (org_id, id) = (current_org_id(), wanted)
          and case when user_id = current_user_id() then ends_at > now() or allowed_at is not null
                   else is_super_admin() end);

create function has_a_super_admin() returns boolean
language sql stable security definer set search_path = public, pg_temp
return in_organization() and exists (select from users where is_super_admin and is_active);
