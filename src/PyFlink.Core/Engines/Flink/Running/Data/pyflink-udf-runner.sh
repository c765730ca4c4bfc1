#!/bin/sh
# Starts a Python worker. Flink's script of this name splits a path at its spaces.
if [ -n "$_PYTHON_WORKING_DIR" ]; then
    cd "$_PYTHON_WORKING_DIR" || exit
    case "$python" in "$_PYTHON_WORKING_DIR"*) chmod +x "$python" ;; esac
fi
exec "${python:-python}" -m pyflink.fn_execution.beam.beam_boot "$@" \
    >"$BOOT_LOG_DIR/flink-python-udf-boot.log" 2>&1
