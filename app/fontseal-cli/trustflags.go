package main

import (
	"cmp"
	"crypto/x509"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// trustFlags say whom to trust.
type trustFlags struct {
	files        []string
	stampFiles   []string
	noSystem     bool
	revocation   bool
	allowPrivate bool
	proxy        string
}

func (t *trustFlags) register(c *cobra.Command) {
	c.Flags().StringArrayVar(&t.files, "roots", nil, "also trust the certificates in `FILE`; may be repeated")
	c.Flags().StringArrayVar(&t.stampFiles, "stamp-roots", nil, "trust the certificates in `FILE` for time stamps alone; may be repeated")
	c.Flags().BoolVar(&t.noSystem, "no-system-roots", false, "trust only --roots and --stamp-roots: not those you added or fetched, nor Windows's")
	c.Flags().BoolVar(&t.revocation, "check-revocation", false, "ask the issuers, over the network, whether a certificate was revoked")
	c.Flags().BoolVar(&t.allowPrivate, "allow-private", false, "let that check reach this computer and private networks")
	proxyFlag(c, &t.proxy)
}

func proxyFlag(c *cobra.Command, proxy *string) {
	c.Flags().StringVar(proxy, "proxy", "", "use the HTTP proxy at `URL` (default: HTTP_PROXY, HTTPS_PROXY)")
}

// inspector reads the named roots now, so that a mistake shows whatever the fonts
// are. It reads the rest while the fonts are being found, and speaks of a fault in
// those only if a signature needs them.
func (t *trustFlags) inspector() (*judge.Inspector, error) {
	pool := new(trust.Pool)
	if err := cmp.Or(addFiles(t.files, pool.Add), addFiles(t.stampFiles, pool.AddForTimeStamps)); err != nil {
		return nil, err
	}
	filled := make(chan error, 1)
	if t.noSystem {
		filled <- nil
	} else {
		go func() { filled <- usersRoots().Fill(pool) }()
	}
	inspector := &judge.Inspector{Roots: sync.OnceValue(func() *trust.Pool {
		if err := <-filled; err != nil {
			printWarning(err)
		}
		return pool
	})}
	if t.revocation {
		inspector.Revocations = &trust.Revocations{AllowPrivate: t.allowPrivate, Proxy: t.proxy}
	}
	return inspector, nil
}

// usersRoots has the system's roots alone where there is no profile.
func usersRoots() roots.Store {
	p, _ := profile.Find()
	return roots.Store{Profile: p}
}

func addFiles(paths []string, add func(der []byte) error) error {
	for _, path := range paths {
		data, err := safefile.Read(path, certfile.MaxSize)
		var all [][]byte
		if err == nil {
			all, err = certfile.Certificates(data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for i, der := range all {
			if err := add(der); err != nil {
				warn(fmt.Sprintf("warning: %s: certificate %d was skipped: %v", path, i+1, err))
			}
		}
	}
	return nil
}

// missingRoots gathers what a batch lacks, to give one piece of advice at its end.
type missingRoots map[string]bool // by encoded subject

func (m missingRoots) note(f *judge.File) {
	if subject := f.WantedRoot(); subject != nil {
		m[string(subject)] = true
	}
}

// advice speaks of a fetch only where one can help.
func (m missingRoots) advice() string {
	const add = `"fontseal-cli trust add FILE" takes`
	list, _ := usersRoots().Microsoft() // filling the pool has reported any error
	for subject := range m {
		switch {
		case !list.MayBring([]byte(subject)):
		case list.Fetched():
			return `A root is missing. ` + list.Age() + ` "fontseal-cli trust fetch" gets what is new, and ` + add + " other roots."
		default:
			return `A root is missing. "fontseal-cli trust fetch" gets Microsoft's roots, and ` + add + " others."
		}
	}
	return "A root is missing that Microsoft's list does not offer. If its owner gives you its certificate, " + add + " it."
}

// signerFlag names those by whom every file must be signed.
type signerFlag struct {
	paths []string
}

func (s *signerFlag) register(c *cobra.Command) {
	c.Flags().StringArrayVar(&s.paths, "signer", nil, "fail unless the key of a certificate in `FILE` signed; may be repeated")
}

// read returns each certificate, followed by the rest of its file.
func (s *signerFlag) read() (signers [][]*x509.Certificate, err error) {
	for _, path := range s.paths {
		bundle, err := roots.ReadFile(path)
		if err != nil {
			return nil, err
		}
		certs := bundle.Certificates
		if len(certs) == 0 {
			return nil, fmt.Errorf("%s: it holds no certificate that can be used", path)
		}
		hints := certs[:min(len(certs), maxChainHints)]
		for _, cert := range certs {
			signers = append(signers, append([]*x509.Certificate{cert}, hints...))
		}
	}
	return signers, nil
}

// maxChainHints bounds the certificates searched for a signer's issuers.
const maxChainHints = 16
