-- A project's hours against its budget. Whoever may edit the project sees the totals, and not the rows.

grant insert (budget_seconds, is_open_to_all), update (budget_seconds, is_open_to_all) on projects to vantage_app;

create function can_edit_project(project uuid) returns boolean language sql stable
return coalesce(effective_scope('projects.edit') >= distance_of_project(project), false)
    or (distance_of_project(project) is not null and has_project_role(project, 'admin'));

create function project_seconds_by_day(wanted uuid) returns table (day date, seconds bigint)
language sql stable security definer set search_path = public, pg_temp as $$
    select date, sum(seconds) from entries
    where (org_id, project_id) = (current_org_id(), wanted)
      and (select can_edit_project(wanted) and is_area_on('time'))
    group by date order by date
$$;

-- Tells a project's owner and admins when its hours pass 80% or 100% of its budget. They are told again only after
-- the hours have fallen below that, or the budget has been raised. It runs with its caller's rights.
create function check_budget(org uuid, wanted uuid) returns void language plpgsql as $$
declare
    told integer;
    reached integer;
begin
    -- The lock makes the sum below include every change that was checked before this one.
    insert into budget_levels values (org, wanted)
    on conflict (org_id, project_id) do update set percent = budget_levels.percent
    returning percent into told;
    select case when used >= budget_seconds then 100 when used >= 0.8 * budget_seconds then 80 else 0 end
    into reached
    from projects, (select sum(seconds) from entries where (org_id, project_id) = (org, wanted)) total (used)
    where (org_id, id) = (org, wanted);
    if reached = told then
        return;
    end if;
    update budget_levels set percent = reached where (org_id, project_id) = (org, wanted);
    perform settle_notices(org, wanted, 'budget_near'), settle_notices(org, wanted, 'budget_reached');
    perform notify(org,
                   owner_id || array(select user_id from project_members
                                     where (org_id, project_id, role) = (org, wanted, 'admin')),
                   'budget_levels', wanted,
                   case reached when 100 then 'budget_reached'::notice_event else 'budget_near' end, null)
    from projects where (org_id, id) = (org, wanted) and reached > told;
end $$;

create function check_budgets_of_entries() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org uuid;
    touched uuid[];
begin
    if tg_op = 'INSERT' then
        select org_id, array_agg(distinct project_id) into org, touched from new_rows
        where project_id is not null group by org_id;
    elsif tg_op = 'DELETE' then
        select org_id, array_agg(distinct project_id) into org, touched from old_rows
        where project_id is not null group by org_id;
    else
        select org_id, array_agg(project_id) into org, touched from (
            select org_id, project_id
            from (select org_id, project_id, seconds from new_rows
                  union all select org_id, project_id, -seconds from old_rows) changes
            where project_id is not null group by 1, 2 having sum(seconds) <> 0) changed
        group by org_id;
    end if;
    perform check_budget(org, id)
    from (select id from projects where org_id = org and id = any (touched) and budget_seconds is not null
          order by id) budgeted;
    return null;
end $$;

create function check_changed_budget() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform check_budget(new.org_id, new.id);
    return null;
end $$;

create trigger check_budgets_on_insert after insert on entries referencing new table as new_rows
execute function check_budgets_of_entries();
create trigger check_budgets_on_update after update on entries
referencing old table as old_rows new table as new_rows execute function check_budgets_of_entries();
create trigger check_budgets_on_delete after delete on entries referencing old table as old_rows
execute function check_budgets_of_entries();
create trigger check_budget after update on projects for each row
when (old.budget_seconds is distinct from new.budget_seconds) execute function check_changed_budget();

call close_table('budget_levels');

create function budget_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return case when can_edit_project(wanted) and is_area_on('time') then project_name(wanted) end;
end $$;
