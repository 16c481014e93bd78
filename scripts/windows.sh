# shellcheck shell=sh
# Makes Go build for Windows. Builds share compiled packages only where these agree.
export GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc
