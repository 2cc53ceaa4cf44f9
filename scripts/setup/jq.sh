# shellcheck shell=bash
installed() { have jq; }

install() { apt_install jq; }
