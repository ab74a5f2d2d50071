-- How an approved proforma becomes a job order, and how an approved change order adds to one.

-- Runs with its caller's rights, so only `decide_proforma` can use it.
create function add_lines_to_job(approved proformas, job uuid) returns void language plpgsql as $$
declare
    org constant uuid := approved.org_id;
    last_cost constant integer :=
        (select coalesce(max(position), 0) from job_cost_lines where (org_id, job_id) = (org, job));
begin
    if exists (select from proforma_cost_lines
               where (org_id, proforma_id) = (org, approved.id) and last_cost + position > 200) then
        perform refuse(422, 'A job can have up to 200 cost lines, and this change order would give it more.');
    end if;
    insert into job_revenue_lines
    select org, job,
           position + (select coalesce(max(position), 0) from job_revenue_lines
                       where (org_id, job_id) = (org, job)),
           description, quantity, unit_price, amount
    from proforma_revenue_lines where (org_id, proforma_id) = (org, approved.id);
    insert into job_cost_lines (job_id, position, description, estimate)
    select job, last_cost + position, description, amount
    from proforma_cost_lines where (org_id, proforma_id) = (org, approved.id);
end $$;

-- Whether I drafted, changed or submitted it, or the real user behind my view did. The audit log knows who was at
-- the keyboard. A rejection is no hand in it.
create function had_a_hand_in(proforma uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return has_permission('proformas.view') and (
    exists (select from proformas where (org_id, id) = (current_org_id(), proforma) and created_by
                                        in (current_user_id(), current_real_user_id()))
    or exists (select from audit_log
               where (org_id, row_id) = (current_org_id(), proforma)
                 and subject in ('proformas', 'proforma_cost_lines', 'proforma_revenue_lines')
                 and action in ('insert', 'update', 'delete') and after ->> 'status' is distinct from 'rejected'
                 and array[user_id, real_user_id] && array[current_user_id(), current_real_user_id()]));

grant update (needs_second_approver) on organizations to vantage_app;

-- Approves or, with a reason, rejects the version that was read. Returns the job, if it made or changed one.
-- The approver need not see the revenue that it copies.
create function decide_proforma(proforma uuid, read_version integer, reason text) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    read proformas;
    job uuid;
begin
    if not has_permission('proformas.approve') then
        perform refuse(403, 'You may not approve or reject proformas.');
    end if;
    select * into read from proformas
    where (org_id, id, version, status) = (org, proforma, read_version, 'pending') for no key update;
    if not found then
        perform refuse(409,
            'This proforma has changed since you read it, so nothing was decided. Read it again.');
    elsif reason is null and (select needs_second_approver from organizations where id = org)
          and had_a_hand_in(proforma) then
        perform refuse(403, '${NEEDS_A_SECOND_PERSON}');
    end if;
    -- The last change of a pending proforma was its submission.
    update proformas
    set decided_by = current_user_id(), decided_at = now(),
        status = case when reason is null then 'approved' else 'rejected' end::proforma_status,
        is_self_approved = nullif(reason is null and array[created_by, updated_by]
                                                     && array[current_user_id(), current_real_user_id()], false)
    where (org_id, id) = (org, proforma);
    delete from proforma_rejections where (org_id, proforma_id) = (org, proforma);
    if reason is not null then
        insert into proforma_rejections values (org, proforma, reason, read.updated_by);
        return null;
    elsif read.changed_job_id is null then
        insert into job_orders (org_id, proforma_id, number, customer_id, project_id, description,
                                start_date, end_date, currency, decimals)
        values (org, proforma, read.number, read.customer_id, read.project_id, read.description,
                read.start_date, read.end_date, read.currency, read.decimals)
        returning id into job;
    else
        update job_orders
        set start_date = least(start_date, read.start_date), end_date = greatest(end_date, read.end_date)
        where (org_id, id) = (org, read.changed_job_id) and status not in ('closed', 'cancelled')
        returning id into job;
        if not found then
            perform refuse(409, 'Its job has been closed or cancelled, so nothing can be added to it.');
        end if;
    end if;
    perform add_lines_to_job(read, job);
    perform settle_job(job);
    return job;
end $$;
