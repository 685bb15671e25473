-- For wrk. The argument is a request's body, in which each %d becomes a number that no request has had.
local body, count

function init(arguments)
  body, count = arguments[1], tonumber(arguments[2])
end

function request()
  count = count + 1
  return wrk.format("POST", nil, nil, body:format(count))
end

function done(summary, latency)
  local errors = summary.errors
  local failures = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(summary.requests, failures, summary.duration, latency:percentile(50), latency:percentile(99))
end
