do $$
declare
    task record;
begin
    for task in select * from (values
        ('adi', 'member', 'Library annex', 'Finish the daylight study', 'in_progress', 'high', 2,
         'Model the skylights for December and June.'),
        ('adi', 'member', 'Library annex', 'Draw the archive shelving', 'todo', 'normal', 9, null),
        ('adi', 'member', 'Drawing standards', 'Collect the title blocks in use', 'todo', 'low', null, null),
        ('adi', 'member', 'Library annex', 'Survey the existing reading room', 'done', 'normal', -6, null),
        ('adi', 'executive', 'Library annex', 'Book the public consultation', 'blocked',
         'urgent', -3, 'The council has yet to confirm the hall.'),
        ('adi', 'executive', 'Studio B acoustics', 'Get three quotes for wall panels',
         'in_progress', 'normal', 4, null),
        ('adi', 'executive', 'Client referrals', 'List past clients to approach', 'todo', 'normal', 14, null),
        ('adi', 'executive', null, 'Send the quarterly newsletter', 'done', 'low', -4, null),
        ('adi', 'adi', 'Studio B acoustics', 'Review the reverberation report', 'todo', 'high', 1, null),
        ('adi', 'adi', null, 'Plan next quarter''s workload', 'todo', 'normal', -1, null),
        ('admin', 'finance', 'Library annex', 'Check the fee against the contract', 'todo',
         'normal', 6, null),
        ('manager', 'ops', 'Warehouse refit', 'Order steel for the mezzanine', 'in_progress',
         'urgent', 0, 'Delivery takes three weeks.'),
        ('manager', 'ops', 'Warehouse refit', 'Arrange the fire inspection', 'todo', 'high', -2, null),
        ('manager', 'ops', 'Façade survey', 'Return the scaffold', 'done', 'normal', -9, null),
        ('manager', 'manager', 'Warehouse refit', 'Sign off the loading bay drawings', 'blocked',
         'normal', 5, null),
        ('owner', 'admin', 'Office move', 'Shortlist three offices', 'in_progress', 'normal', 18, null),
        ('owner', 'finance', 'Office move', 'Budget the move', 'todo', 'normal', 25, null),
        ('owner', 'owner', null, 'Renew the insurance', 'todo', 'high', 7, null),
        ('owner', 'rian', null, 'Review who holds admin', 'todo', 'normal', 3, null),
        ('admin', 'regulator', null, 'Read the new broadcasting code', 'todo', 'low', 12, null),
        ('admin', 'member', null, 'Duplicate: daylight study', 'todo', 'normal', null, null),
        ('outsider', 'outsider', 'Ridge boundary', 'Find the eastern marker', 'todo', 'normal', 2, null)
    ) tasks (creator, assignee, project, title, status, priority, due_in, description)
    loop
        perform pg_temp.be(task.creator);
        insert into tasks
            (id, created_at, title, description, project_id, assignee_id, status, priority, due_date)
        select new_id(at), at, task.title, task.description,
               pg_temp.project(task.project), pg_temp.person(task.assignee),
               task.status::task_status, task.priority::task_priority, current_date + task.due_in
        from (select current_date - 10 - pg_temp.pick(task.title, 8) + time '10:20' as at) made;
    end loop;
end $$;

create function pg_temp.comment_on_task(author text, task text, days_ago integer, body text)
returns void language sql as $$
    select pg_temp.be(author);
    insert into task_comments (id, created_at, task_id, body)
    select new_id(at), at, id, body
    from tasks, (select current_date - days_ago + time '14:05' as at) made
    where title = task;
$$;

select pg_temp.comment_on_task('executive', 'Book the public consultation', 3,
    'I have called twice. The clerk is back on Thursday.');
select pg_temp.comment_on_task('adi', 'Book the public consultation', 2,
    'Ask about the school hall as a fallback.');
select pg_temp.comment_on_task('ops', 'Order steel for the mezzanine', 1,
    'The supplier wants the final spans first.');

select pg_temp.be('admin');
update tasks set deleted_at = now() where title like 'Duplicate:%';
