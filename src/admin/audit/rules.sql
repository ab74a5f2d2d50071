-- Reading the audit log. `access/audit.sql` writes it.

-- The permissions whose values I may read in the log. It refuses anyone who may not read the log at all.
create function audit_clearance() returns text[] language plpgsql stable as $$
declare
    held constant text[] := array(select permission from get_my_permissions() where scope = 'all');
begin
    if not 'audit.view' = any (held) then
        perform refuse(403, 'This takes the permission to read the audit log.');
    end if;
    return array(select key from permissions where chain <@ held);
end $$;

-- Whether someone had a role at the time of a record, going by the log's own records of giving and taking it.
create function had_role(person uuid, role uuid, record_id bigint) returns boolean language sql stable as $$
    with changes as (
        select id, action from audit_log
        where (org_id, row_id, subject) = (current_org_id(), person, 'membership_roles')
          and coalesce(after, before) ->> 'role_id' = role::text)
    select coalesce(
        (select action = 'insert' from changes where id < record_id order by id desc limit 1),
        (select action = 'delete' from changes order by id limit 1),
        exists (select from membership_roles
                where (org_id, user_id, role_id) = (current_org_id(), person, role)))
$$;

-- The records that bear on someone without being filed under them: an edit of a role that they had, their
-- invitation, a new or lost direct report, a view as them, their project roles, and work that passed to or from
-- them. The last two count only for a reader who is `cleared` for their values.
create function records_touching(person uuid, cleared text[]) returns setof bigint language sql stable as $$
    select id from audit_log
    where org_id = current_org_id() and topic in ('roles', 'role_grants') and had_role(person, row_id, id)
    union
    select a.id from invitations i join audit_log a on (a.org_id, a.row_id) = (i.org_id, i.id)
    where i.org_id = current_org_id()
      and (i.accepted_by = person or i.email = (select email from users where id = person))
    union
    select id from audit_log
    where org_id = current_org_id() and topic = 'memberships'
      and person::text in (before ->> 'reports_to', after ->> 'reports_to')
    union
    select id from audit_log
    where org_id = current_org_id() and view_id is not null and user_id = person and subject = 'views'
    union
    select id from audit_log
    where org_id = current_org_id() and topic = 'project_members' and needs = any (cleared)
      and coalesce(after, before) ->> 'user_id' = person::text
    union
    select id from audit_log, unnest('{assignee_id,owner_id,handed_to,sent_by}'::text[]) holder
    where org_id = current_org_id() and needs = any (cleared)
      and action = 'update' and after ?| '{assignee_id,owner_id,handed_to,sent_by}'
      and person::text in (before ->> holder, after ->> holder)
$$;

-- The newest records that match, with their values only for a reader who has what each one needs.
create function audit_records(person uuid, topics text[], of_row uuid, since timestamptz, until timestamptz,
                              only_views boolean, after_id bigint, most integer, about uuid default null)
returns table (id bigint, at timestamptz, real_user_id uuid, user_id uuid, view_id uuid, action text,
               subject text, row_id uuid, needs text, is_readable boolean, before jsonb, after jsonb,
               token text)
language plpgsql stable security definer
set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
#variable_conflict use_column
declare
    cleared constant text[] := audit_clearance();
    org constant uuid := current_org_id();
    after_at constant timestamptz := (select at from audit_log where org_id = org and id = after_id);
    -- Older records of a proforma hold this, and it may name a price.
    withheld constant text[] := case when 'revenue.view' = any (cleared) then '{}' else '{rejection_reason}' end;
    -- They would tell who has which role, so they take the permission that shows that.
    touching constant bigint[] := case when about is not null and 'people.view' = any (cleared)
                                       then array(select records_touching(about, cleared)) end;
begin
    return query
    with matching as not materialized (
        select *, needs is null or needs = any (cleared) as is_readable from audit_log
        where org_id = org
          and (topics is null or topic = any (topics))
          and (of_row is null or row_id = of_row)
          and (about is null or row_id = about or id = any (touching))
          and (since is null or at >= since)
          and (until is null or at < until)
          and (not only_views or view_id is not null)
          and (after_id is null or (at, id) < (after_at, after_id))
    ), found as (
        -- One branch for who really acted and one for who was viewed as, so that each can read an index in
        -- order.
        (select * from matching where person is null or real_user_id = person
         order by at desc, id desc limit most)
        union all
        (select * from matching where view_id is not null and user_id = person and real_user_id <> person
         order by at desc, id desc limit most)
    )
    select id, at, real_user_id, user_id, view_id, action, subject, row_id, needs, is_readable,
           case when is_readable then before - withheld end, case when is_readable then after - withheld end,
           (select t.name from tokens t where (t.org_id, t.id) = (org, found.token_id))
    from found order by at desc, id desc limit most;
end $$;

-- What these people, roles and other rows are called. The log itself remembers the name of a deleted row.
create function audit_names(ids uuid[]) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    cleared constant text[] := audit_clearance();
    org constant uuid := current_org_id();
begin
    return query
    select wanted, coalesce(
        (select display_name(u.id) from users u where u.id = wanted),
        (select r.name from roles r where (r.org_id, r.id) = (org, wanted)),
        (select called from audit_log a,
             coalesce(a.after ->> 'name', a.before ->> 'name', a.after ->> 'title', a.after ->> 'contact',
                      a.after ->> 'file_name', a.after ->> 'email',
                      case a.subject when 'proformas' then 'PJO-' || (a.after ->> 'number')
                                     when 'job_orders' then 'JO-' || (a.after ->> 'number')
                                     when 'invoices' then case when a.after ? 'credited_id' then 'Credit note '
                                                               else 'Invoice ' end || (a.after ->> 'number')
                                     when 'glossary_terms' then a.after ->> 'text' end) called
         where (a.org_id, a.row_id) = (org, wanted) and (a.needs is null or a.needs = any (cleared))
           and called is not null
         -- A version's record is filed under its script or document, whose own name comes first.
         order by a.after ? 'file_name' is true, a.at desc, a.id desc limit 1))
    from unnest(ids) wanted;
end $$;

-- The names that these people had before, each with the record that changed it.
create function audit_former_names(ids uuid[]) returns table (id uuid, name text, until_id bigint)
language sql stable security definer set search_path = public, pg_temp as $$
    select row_id, before ->> 'name', a.id from audit_log a
    where org_id = current_org_id() and row_id = any (ids) and topic = 'users' and action = 'update'
      and before ? 'name' and (select audit_clearance() is not null)
$$;

-- The members, and whoever else has acted here; with `typed`, those of that name or address, or else those who
-- once had that name.
create function audit_people(typed text, most integer) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    sees_addresses constant boolean := 'people.view' = any (audit_clearance());
    org constant uuid := current_org_id();
begin
    return query
    select u.id, u.name from users u
    where (typed is null or lower(u.name) = lower(typed) or sees_addresses and u.email = lower(typed))
      and (exists (select from memberships m where (m.org_id, m.user_id) = (org, u.id))
           or (select true from audit_log a where (a.org_id, a.real_user_id) = (org, u.id)
               order by a.at limit 1))
    order by u.name, u.id limit most;
    if not found then
        return query
        select distinct u.id, u.name from audit_log a join users u on u.id = a.row_id
        where a.org_id = org and a.topic = 'users' and a.action = 'update'
          and lower(a.before ->> 'name') = lower(typed)
        limit most;
    end if;
end $$;
