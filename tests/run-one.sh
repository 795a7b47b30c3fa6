#!/bin/sh
# Runs one test program for prove, which expects TAP.
set -eu
case $1 in
*.py) PYTHONPATH="tests:io/python" exec "${PYTHON:-python3}" -B "$1" ;;
*) CMOCKA_MESSAGE_OUTPUT=TAP exec "$1" ;;
esac
