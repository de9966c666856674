#!/usr/bin/env bash
# Remakes lease.pdf from lease.fodt. It needs Debian's libreoffice-writer-nogui and fonts-dejavu-core.
set -euo pipefail
cd "$(dirname "$0")"
profile=$(mktemp -d)
trap 'rm -rf "$profile"' EXIT
soffice "-env:UserInstallation=file://$profile" --headless --convert-to pdf lease.fodt
