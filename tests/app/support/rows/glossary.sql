select '', null::uuid where false
