#!/bin/bash
exec scripts/check-api.sh --no-build
