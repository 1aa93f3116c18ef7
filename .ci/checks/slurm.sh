#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, as root, and runs an experiment on it as an array job.
set -euo pipefail

if ! { command -v slurmctld && command -v slurmd && command -v sbatch; } >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
        slurmctld slurmd slurm-client >/dev/null
fi
cargo test --workspace --test cli --no-run

scratch=$(mktemp -d)
daemons=()
stop() {
    local status=$?
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    if ((status != 0)); then tail -n 40 "$scratch"/*.log; fi
    rm -rf "$scratch"
}
trap stop EXIT

mkdir "$scratch/state" "$scratch/spool"
export SLURM_CONF=$scratch/slurm.conf
sed "s|@HOST@|$(hostname -s)|g; s|@DIR@|$scratch|g" .ci/slurm.conf >"$SLURM_CONF"
slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N n1 >"$scratch/slurmd.log" 2>&1 &
daemons+=($!)

for _ in {1..60}; do
    sleep 1
    # A daemon ends at once if its port is taken, and the job must go to no other Slurm.
    for daemon in "${daemons[@]}"; do kill -0 "$daemon"; done
    if [[ $(sinfo --noheader --format=%T) == idle ]]; then break; fi
done
timeout 300 cargo test --workspace --test cli -- --ignored slurm
