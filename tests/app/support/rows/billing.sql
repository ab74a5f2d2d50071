select 'standard_rate', r.id from billing_rates r join organizations o on o.id = org_id
where o.name = 'Meridian Works' and (customer_id, project_id, user_id) is null
union all select 'member_cost_rate', r.id from cost_rates r join users u on u.id = user_id where email like 'member@%'
union all (select 'unbilled_entry', entry_id from billable_hours h join organizations o on o.id = org_id
           where o.name = 'Meridian Works' and state = 'unbilled' order by entry_id limit 1)
