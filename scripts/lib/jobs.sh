# Runs one job beside a script's own work. Its output is held back, so that the two are not mixed.

job=

in_background() {
  job_log=$(mktemp)
  # In a process group of its own, so that all that it starts can be ended with it.
  set -m
  "$@" </dev/null >"$job_log" 2>&1 &
  job=$!
  set +m
}

# Prints the job's output, and fails if the job did.
await_background() {
  local status=0
  wait "$job" || status=$?
  job=
  cat "$job_log"
  rm "$job_log"
  return "$status"
}

trap '[[ -z $job ]] || { kill -- "-$job" 2>/dev/null; rm -f "$job_log"; }' EXIT
