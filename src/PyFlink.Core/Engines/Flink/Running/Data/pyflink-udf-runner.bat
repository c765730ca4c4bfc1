@echo off
rem Starts a Python worker. Flink's script of this name splits a path at its spaces.
if not defined python set python=python.exe
if defined _PYTHON_WORKING_DIR cd /d "%_PYTHON_WORKING_DIR%"
"%python%" -m pyflink.fn_execution.beam.beam_boot %* >"%BOOT_LOG_DIR%\flink-python-udf-boot.log" 2>&1
