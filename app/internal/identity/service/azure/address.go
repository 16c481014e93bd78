// Package azure is what Artifact Signing and Key Vault have in common: their
// addresses, signing in, and the shape of their errors.
package azure

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// Address is what follows the scheme in a locator.
type Address struct {
	Host   string
	Path   []string
	Tenant string // the directory to sign in to; empty for the usual one
}

// ParseAddress reads https://HOST/PATH, perhaps with ?tenant=ID. Its errors
// never repeat the address, in case a secret was put there.
func ParseAddress(address string) (Address, error) {
	u, err := url.Parse(strings.TrimSpace(address))
	switch {
	case err != nil || u.Scheme != "https" || u.Hostname() == "":
		return Address{}, errors.New("the address must start with https://, since a token goes over nothing else")
	case u.User != nil:
		return Address{}, errors.New("the address must not hold a user name or password")
	}
	query := u.Query()
	a := Address{
		Host:   strings.TrimSuffix(strings.ToLower(u.Host), ":443"),
		Path:   strings.FieldsFunc(u.Path, func(r rune) bool { return r == '/' }),
		Tenant: query.Get("tenant"),
	}
	query.Del("tenant")
	if len(query) > 0 || u.Fragment != "" {
		return Address{}, errors.New("only ?tenant=ID may follow the address")
	}
	if a.Tenant != "" && !IsName(strings.ReplaceAll(a.Tenant, ".", "-")) {
		return Address{}, errors.New("the tenant must be a directory's ID or its domain name")
	}
	for i, name := range a.Path {
		if !IsName(name) {
			return Address{}, fmt.Errorf("part %d of the address's path is no Azure name, which has only letters, digits and hyphens", i+1)
		}
	}
	return a, nil
}

// Compose makes an address of parts that were copied from Azure's portal. tenant
// may be empty.
func Compose(start, tenant string, names ...string) string {
	address := strings.TrimRight(start, "/")
	if !strings.Contains(address, "://") {
		address = "https://" + address
	}
	for _, name := range names {
		address += "/" + url.PathEscape(name)
	}
	if tenant != "" {
		address += "?tenant=" + url.QueryEscape(tenant)
	}
	return address
}

// IsName reports whether s can name something in Azure, and so is safe in a path.
func IsName(s string) bool {
	return s != "" && strings.Trim(strings.ToLower(s), "abcdefghijklmnopqrstuvwxyz0123456789-_") == ""
}

// Endpoint is the address without its path.
func (a Address) Endpoint() string { return "https://" + a.Host }

func (a Address) String() string {
	address := a.Endpoint() + "/" + strings.Join(a.Path, "/")
	if a.Tenant != "" {
		address += "?tenant=" + a.Tenant
	}
	return address
}
