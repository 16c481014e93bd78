package main

import (
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/roots"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// trustFlags say whom to trust.
type trustFlags struct {
	files        []string
	noSystem     bool
	revocation   bool
	allowPrivate bool
	proxy        string
}

func (t *trustFlags) register(c *cobra.Command) {
	c.Flags().StringArrayVar(&t.files, "roots", nil, "also trust the certificates in `FILE`; may be repeated")
	c.Flags().BoolVar(&t.noSystem, "no-system-roots", false, "trust only --roots: not the system's, nor those you added")
	c.Flags().BoolVar(&t.revocation, "check-revocation", false, "ask the issuers, over the network, whether a certificate was revoked")
	c.Flags().BoolVar(&t.allowPrivate, "allow-private", false, "let that check reach this computer and private networks")
	proxyFlag(c, &t.proxy)
}

func proxyFlag(c *cobra.Command, proxy *string) {
	c.Flags().StringVar(proxy, "proxy", "", "use the HTTP proxy at `URL` (default: HTTP_PROXY, HTTPS_PROXY)")
}

// bench reads the named roots now, so that a mistake shows whatever the fonts
// are, and the rest when a signature first needs them.
func (t *trustFlags) bench() (*judge.Bench, error) {
	pool := new(trust.Pool)
	for _, path := range t.files {
		data, err := safefile.Read(path, certfile.MaxSize)
		var skipped []error
		if err == nil {
			skipped, err = pool.AddFile(data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for _, err := range skipped {
			warn(fmt.Sprintf("warning: %s: %v", path, err))
		}
	}
	bench := &judge.Bench{Roots: sync.OnceValue(func() *trust.Pool {
		if t.noSystem {
			return pool
		}
		err := roots.AddSystem(pool)
		if p, noProfile := profile.Find(); noProfile == nil {
			err = errors.Join(err, roots.Store{Profile: p}.AddTo(pool))
		}
		if err != nil {
			warn("warning: " + err.Error())
		}
		return pool
	})}
	if t.revocation {
		bench.Revocations = &trust.Revocations{AllowPrivate: t.allowPrivate, Proxy: t.proxy}
	}
	return bench, nil
}
