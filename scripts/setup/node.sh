# shellcheck shell=bash
installed() { have node && have npm; }

install() { apt_install nodejs npm; }
