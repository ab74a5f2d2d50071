-- Names that an earlier release offered to `vantage sql`. Nothing of ours calls them.

create function holds(wanted text) returns boolean language sql stable
return has_permission(wanted);

create function scope_of(wanted text) returns scope language sql stable
return granted_scope(wanted);

create function reach_of(wanted text) returns scope language sql stable
return effective_scope(wanted);

create function work_out_scope(wanted text) returns scope language sql stable
return granted_scope_uncached(wanted);
