package label

import (
	"strings"

	"golang.org/x/net/html"
)

const headerName = "PICS-Label"

// extract returns the label lists, out of whatever text carries them.
func extract(carrier string) string {
	all := strings.TrimSpace(carrier)
	if strings.HasPrefix(all, "(") {
		return all
	}
	return fromHeader(all) + fromHTML(all)
}

// fromHeader reads RFC 822 fields, up to the empty line that ends them.
func fromHeader(message string) string {
	var found strings.Builder
	inField := false
	for line := range strings.Lines(message) {
		if strings.Trim(line, "\r\n") == "" {
			break
		}
		if continued := line[0] == ' ' || line[0] == '\t'; !continued {
			var name string
			name, line, _ = strings.Cut(line, ":")
			inField = strings.EqualFold(name, headerName)
		}
		if inField {
			found.WriteString(line)
		}
	}
	return found.String()
}

func fromHTML(page string) string {
	var found strings.Builder
	for z := html.NewTokenizer(strings.NewReader(page)); z.Next() != html.ErrorToken; {
		name, more := z.TagName()
		if string(name) != "meta" {
			continue
		}
		attributes := map[string]string{}
		for more {
			var key, value []byte
			key, value, more = z.TagAttr()
			attributes[string(key)] = string(value)
		}
		if strings.EqualFold(attributes["http-equiv"], headerName) {
			found.WriteString(attributes["content"] + "\n")
		}
	}
	return found.String()
}
