# shellcheck shell=bash
installed() { have shellcheck; }

install() { apt_install shellcheck; }
