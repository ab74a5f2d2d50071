-- For wrk: many people ask for their page in turn, and each answer must be one of those checked beforehand.
local asks, known, threads = {}, {}, {}
local turn = 0
right, busy, wrong = 0, 0, 0

function setup(thread)
  table.insert(threads, thread)
end

-- The file has, for each person, a line with their cookie, a line with a length, and that many bytes.
function init(args)
  local file = assert(io.open(args[1], "rb"))
  for cookie in file:lines() do
    known[file:read(tonumber(file:read("*l")))] = true
    table.insert(asks, wrk.format("GET", nil, { Cookie = cookie, Accept = "text/html", ["Accept-Encoding"] = args[2] }))
  end
end

function request()
  turn = turn % #asks + 1
  return asks[turn]
end

function response(status, _, body)
  if status == 200 and known[body] then
    right = right + 1
  elseif status == 503 then
    busy = busy + 1
  else
    wrong = wrong + 1
  end
end

function done(summary, latency)
  local thread, errors = threads[1], summary.errors
  local failed = thread:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout
  print(string.format("%d %d %d %f %f %f", thread:get("right"), thread:get("busy"), failed,
    summary.duration / 1e6, latency:percentile(50) / 1e6, latency:percentile(99) / 1e6))
end
