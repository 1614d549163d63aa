# shellcheck shell=bash
# Sourced by the scripts that may skip a step. The outermost of them ends by listing all that was
# skipped, so that a run that passes does not claim more than it checked.

# skip WHAT WHY
skip() {
  echo "== skipped $1: $2" | tee -a "$KLEENE_SKIPPED"
}

list_skipped() {
  local status=$?
  echo
  if ((status == 0)); then echo "== passed"; else echo "== FAILED, and no later step was run"; fi
  if [[ -s $KLEENE_SKIPPED ]]; then cat "$KLEENE_SKIPPED"; else echo "== nothing was skipped"; fi
  rm "$KLEENE_SKIPPED"
}

if [[ -z ${KLEENE_SKIPPED:-} ]]; then
  KLEENE_SKIPPED=$(mktemp)
  export KLEENE_SKIPPED
  trap list_skipped EXIT
fi
