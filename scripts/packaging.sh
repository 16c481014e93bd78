# shellcheck shell=sh
# What scripts/dist and scripts/app share. They read it from the top of the checkout.
umask 022

setting() { sed -n "s/^ *$1 = \"\(.*\)\"/\1/p" FyneApp.toml; }
version=$(setting Version)
if [ "${GITHUB_REF_TYPE:-}" = tag ] && [ "$GITHUB_REF_NAME" != "v$version" ]; then
	echo "The tag is $GITHUB_REF_NAME, but FyneApp.toml says $version." >&2
	exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM

# build FOLDER PACKAGE [LINKER FLAGS]
build() { go build -trimpath -ldflags "-s -w ${3:-}" -o "$1/" "$2"; }

# documents FOLDER PACKAGE... adds the manual, and the licences of what the packages link.
documents() {
	into=$1 && shift
	mkdir -p "$into"
	cp -R README.md CHANGELOG.md CONTRIBUTING.md SECURITY.md docs "$into"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "$@" | sort -u |
		while read -r module folder; do
			find "$folder" -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -path '*/gofont/ttfs/README' \) ! -name '*.go' | sort |
				while read -r file; do
					printf '==== %s%s\n\n%s\n\n' "$module" "${file#"$folder"}" "$(cat "$file")"
				done
		done >"$into/THIRD-PARTY.txt"
	printf '==== Noto Sans Arabic UI, Hebrew and Thai\n\n%s\n' "$(cat app/ui/widgets/fonts/LICENSE.txt)" >>"$into/THIRD-PARTY.txt"
}
