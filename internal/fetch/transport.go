//go:build !js

package fetch

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"syscall"
)

var errPrivate = errors.New("the address is on this computer or a private network, which is not allowed")

// transport routes one request, a redirect's included.
type transport struct{ Client }

func (t transport) RoundTrip(request *http.Request) (*http.Response, error) {
	proxy, err := t.ProxyFor(request)
	if err != nil {
		return nil, err
	}
	dialer := &net.Dialer{}
	switch {
	case t.PublicOnly && proxy == nil:
		// Judging the address at the moment of connecting leaves a name no
		// chance to resolve to another one later.
		dialer.Control = func(_, address string, _ syscall.RawConn) error {
			if to, err := netip.ParseAddrPort(address); err != nil || !public(to.Addr()) {
				return errPrivate
			}
			return nil
		}
	case t.PublicOnly:
		// The proxy connects for us, so the name must be judged beforehand. One
		// that doesn't resolve here can't be judged, and is not passed on.
		addresses, err := net.DefaultResolver.LookupNetIP(request.Context(), "ip", request.URL.Hostname())
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(addresses, func(a netip.Addr) bool { return !public(a) }) {
			return nil, errPrivate
		}
	}
	route := &http.Transport{
		Proxy:                  http.ProxyURL(proxy),
		DialContext:            dialer.DialContext,
		DisableKeepAlives:      true,
		MaxResponseHeaderBytes: 64 << 10,
	}
	return route.RoundTrip(request)
}

// ProxyFor returns the proxy that a request goes through, or nil for none.
func (c Client) ProxyFor(request *http.Request) (*url.URL, error) {
	if c.Proxy == "" {
		proxy, err := http.ProxyFromEnvironment(request)
		if err != nil { // its text would repeat any password
			return nil, errors.New("the proxy address in the environment can't be read")
		}
		return proxy, nil
	}
	proxy, err := ParseURL(c.Proxy)
	if err != nil {
		return nil, fmt.Errorf("proxy: %w", err)
	}
	return proxy, nil
}

// reserved lists the ranges that netip counts as global but that lead to no
// public server, or that can wrap a private IPv4 address.
var reserved = []string{
	"0.0.0.0/8", "100.64.0.0/10", "192.0.0.0/24", "198.18.0.0/15", "240.0.0.0/4",
	"::/96", "64:ff9b:1::/48", "2001::/32", "2002::/16", "fec0::/10",
}

func public(a netip.Addr) bool {
	a = a.Unmap().WithZone("")
	if netip.MustParsePrefix("64:ff9b::/96").Contains(a) { // NAT64 carries IPv4 in the last four bytes
		a = netip.AddrFrom4([4]byte(a.AsSlice()[12:]))
	}
	within := func(prefix string) bool { return netip.MustParsePrefix(prefix).Contains(a) }
	return a.IsGlobalUnicast() && !a.IsPrivate() && !slices.ContainsFunc(reserved, within)
}
