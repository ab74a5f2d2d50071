-- Review reports: the function that generates one, and who may read them.
-- A report is a copy of a version's review, names included. Nothing changes it afterwards.

create function distance_of_report(report uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance_of_script(script_id) from review_reports
        where (org_id, id) = (current_org_id(), report));

create function generate_report(script uuid, version_number integer) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    report uuid;
begin
    perform lock_script('reports.generate', script);
    insert into review_reports (script_id, number, title, customer, file_name, warnings,
                                analyzed_at, terms, decision, decision_reason, decider, decided_at)
    select s.id, v.number, s.title, customer_name(s.customer_id), v.file_name, v.warnings,
           a.analyzed_at, a.terms, d.status, d.reason, display_name(d.decided_by), d.decided_at
    from scripts s
    join script_versions v on (v.org_id, v.script_id, v.number) = (s.org_id, s.id, version_number)
    left join lateral (select * from analyses a
                       where (a.org_id, a.script_id, a.number) = (org, script, version_number)
                       order by id desc limit 1) a on true
    left join lateral (select * from script_decisions d
                       where (d.org_id, d.script_id, d.number) = (org, script, version_number)
                       order by id desc limit 1) d on d.status <> 'in_review'
    where (s.org_id, s.id) = (org, script)
    returning id into report;
    if not found then
        perform refuse(404, 'There is no such version.');
    end if;
    insert into review_report_findings
    select org, report, row_number() over (order by start, id),
           line, excerpt, term, category, effective_severity, is_current and not is_dismissed,
           (select coalesce(
                jsonb_agg(jsonb_build_object('kind', kind, 'severity', o.severity, 'reason', reason,
                                             'author', display_name(created_by), 'created_at', created_at)
                          order by o.id),
                '[]')
            from finding_overrides o where (o.org_id, o.finding_id) = (org, f.id))
    from findings_here f where (script_id, number) = (script, version_number);
    return report;
end $$;

call audit_table('review_reports', 'reports.view');

alter table review_reports enable row level security;
alter table review_report_findings enable row level security;

grant select on review_reports, review_report_findings to vantage_app;

create policy read on review_reports for select using (
    org_id = (select current_org_id())
    and case (select effective_scope('reports.view')) when 'all' then true when 'own'
        then (select distance from scripts_here s where s.id = script_id) = 'own' end);

create policy read on review_report_findings for select
using (exists (select from review_reports r
               where (r.org_id, r.id) = (review_report_findings.org_id, report_id)));
