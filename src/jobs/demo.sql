-- Each line is written description/quantity/price, and a cost line may end in /actual/justification.
-- `status` is the proforma's if it is draft, pending or rejected, and otherwise its job's.
-- A job takes three weeks.
create function pg_temp.make_job(
    customer text, project text, about text, days_ago integer, status text, revenue text[], costs text[],
    drafter text default 'finance', approver text default 'manager')
returns void language plpgsql as $$
declare
    at constant timestamptz := current_date - days_ago + time '09:40';
    proforma constant uuid := new_id(at);
    job uuid;
begin
    perform pg_temp.be(drafter);
    insert into proformas
        (id, created_at, customer_id, project_id, description, start_date, end_date, currency, decimals)
    values (proforma, at, pg_temp.customer(customer), pg_temp.project(project), about,
            at::date + 3, at::date + 21,
            (select currency from organizations where id = current_org_id()), 2);
    insert into proforma_revenue_lines (proforma_id, position, description, quantity, unit_price)
    select proforma, n, split_part(l, '/', 1), split_part(l, '/', 2)::numeric, split_part(l, '/', 3)::numeric
    from unnest(revenue) with ordinality lines (l, n);
    insert into proforma_cost_lines (proforma_id, position, description, quantity, unit_price)
    select proforma, n, split_part(l, '/', 1), split_part(l, '/', 2)::numeric, split_part(l, '/', 3)::numeric
    from unnest(costs) with ordinality lines (l, n);
    if status = 'draft' then
        return;
    end if;
    update proformas set status = 'pending' where id = proforma;
    if status = 'pending' then
        return;
    end if;

    perform pg_temp.be(approver);
    job := decide_proforma(proforma, 2, case
        when status = 'rejected' then 'The crane is needed for two days, not one. Please revise.' end);
    update proformas set decided_at = at + interval '1 day' where id = proforma;
    perform pg_temp.be(case when drafter = 'finance' then 'ops' else drafter end);
    update job_cost_lines
    set actual = round(split_part(l, '/', 4)::numeric, 2),
        justification = nullif(split_part(l, '/', 5), '')
    from unnest(costs) with ordinality lines (l, n)
    where (job_id, position) = (job, n) and split_part(l, '/', 4) <> '';
    update job_orders
    set created_at = at + interval '1 day',
        status = make_job.status::job_status,
        completed_on = case when make_job.status = 'completed' then at::date + 21 end,
        cancelled_on = case when make_job.status = 'cancelled' then at::date + 9 end,
        cancellation_reason = case when make_job.status = 'cancelled'
                                   then 'The customer put the work off until next year.' end
    where id = job;
    perform settle_job(job) where job is not null;
end $$;

create function pg_temp.job(about text) returns uuid language sql stable
return (select id from job_orders where description = about);

select pg_temp.make_job(
    (array['Café Nord', 'Harbor & Sons', 'Lumen Pictures', 'Tidewater Council'])[1 + n % 4],
    (array['Façade survey', 'Warehouse refit', 'Studio B acoustics', 'Library annex'])[1 + n % 4],
    (array['Measured survey', 'Structural check', 'Acoustic test', 'Feasibility study'])[1 + n % 4]
        || ', phase ' || n / 4 + 1,
    330 - n * 24, 'completed',
    array['Professional fees/' || 300 + pg_temp.pick('hours' || n, 900) || '/140',
          'Drawings and report/1/4800'],
    array['Subcontractors/1/32000/' || 24000 + pg_temp.pick('cost' || n, 8000), 'Travel/6/450/2310.40'])
from generate_series(0, 11) n;

select pg_temp.make_job('Lumen Pictures', 'Studio B acoustics', 'Sound stage fit-out', 40, 'completed',
    '{Design and build of the sound stage/1/987654.32}',
    '{Panels and framing/1/520000/498300, Installation crew/400/480/188000}');
select pg_temp.make_job('Harbor & Sons', 'Warehouse refit', 'Loading bay drawings', 34, 'completed',
    '{Drawings/120/140, Permit application/1/2400}', '{Draughting/80/65/4950, Permit fee/1/900/900}');
select pg_temp.make_job('Café Nord', null, 'Terrace awning', 30, 'cancelled',
    '{Design/24/140}', '{Model/1/600/240}');
select pg_temp.make_job('Harbor & Sons', 'Warehouse refit', 'Mezzanine steelwork', 18, 'active',
    '{Design and supervision/260/140, Steelwork/1/84000}',
    '{Steel/14/3100/52600/Steel rose by a fifth after the quote.,
      Crane hire/2/1800/3500, Welders/120/58/6100}');
select pg_temp.make_job('Tidewater Council', 'Library annex', 'Daylight study', 12, 'active',
    '{Study and report/90/140}',
    '{Sensor hire/3/420/1190, Modelling/40/65, Printing/1/300}', 'finance', 'adi');
select pg_temp.make_job('Al Noor Broadcasting', null, 'Newsroom survey', 8, 'active',
    '{Survey/60/140}', '{Flights/2/890, Hotel/6/170}');
select pg_temp.make_job('Harbor & Sons', 'Warehouse refit', 'Roof light replacement', 6, 'rejected',
    '{Supply and fit/8/2150}', '{Roof lights/8/1180, Crane hire/1/1800}');
select pg_temp.make_job('Tidewater Council', 'Library annex', 'Permit drawings', 3, 'pending',
    '{Drawings/210/140, Public consultation/2/1900}', '{Draughting/150/65, Hall hire/2/350}');
select pg_temp.make_job('Café Nord', 'Façade survey', 'Repair specification', 1, 'draft',
    '{Specification/45/140}', '{Mortar analysis/3/260}');
select pg_temp.make_job('Ridge Estates', 'Ridge boundary', 'Boundary survey', 26, 'completed',
    '{Survey/30/110}', '{Markers/40/12/455}', 'outsider', 'outsider');
select pg_temp.make_job('Ridge Estates', null, 'Access road levels', 5, 'active',
    '{Survey/16/110}', '{Fuel/1/140}', 'outsider', 'outsider');
select pg_temp.make_job('Ridge Estates', null, 'Drainage plan', 2, 'pending',
    '{Plan/20/110}', '{Printing/1/60}', 'outsider', 'outsider');
