-- A person's override of one permission is a stack. The row is its top, and `beneath` holds the rest.

create function override_layers(stack overrides)
returns table (depth bigint, scope scope, ends_at timestamptz, reason text) language sql stable as $$
    select 0::bigint, stack.scope, stack.ends_at, stack.reason
    union all
    select depth, (layer ->> 'scope')::scope, (layer ->> 'ends_at')::timestamptz, layer ->> 'reason'
    from jsonb_array_elements(stack.beneath) with ordinality layers (layer, depth)
    -- Keeps the planner from flattening the union, which it can fail to do when `stack` is a whole row.
    offset 0
$$;

-- The topmost layer that has not ended by then, if there is one.
create function override_at(stack overrides, at timestamptz)
returns table (scope scope, ends_at timestamptz, reason text) language sql stable as $$
    select scope, ends_at, reason from override_layers(stack)
    where ends_at is null or ends_at > at
    order by depth limit 1
$$;
